//! Real programs, recorded by `script` while tmux shows them behind luit.

use std::fs;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::support::play_faulty;

const TERMS: [&str; 5] = ["vt100", "vt220", "linux", "screen", "xterm-256color"];

/// A tmux server of its own, with one program in it.
struct Session {
    folder: TempDir,
    label: &'static str,
}

impl Session {
    fn start(term: &str, label: &'static str, program: &[u8]) -> Self {
        let session = Self { folder: TempDir::new().unwrap(), label };
        let (encoding, locale) = match label {
            "euc-jp" => ("eucJP", "LOCPATH=$PWD LC_ALL=ja_JP.EUC-JP"),
            _ => ("ISO8859-1", "LC_ALL=C"),
        };
        if label == "euc-jp" {
            session.run("localedef", &["-f", "EUC-JP", "-i", "ja_JP", "./ja_JP.EUC-JP"]);
        }
        // tmux can repeat only ASCII, so REP is taken out of the terminal's description.
        let settings = format!(
            "infocmp -1 {term} | grep -v rep= | tic -o . -\nexport TERMINFO=$PWD TERM={term} {locale}\n"
        );
        let script = [settings.as_bytes(), program, b"\nsleep 60\n"].concat();
        fs::write(session.folder.path().join("program"), script).unwrap();
        // luit sets the modes of its pseudo-terminal late, and would undo those of `script`.
        let record = "sleep 1; exec script -qfc 'sh program' typescript";
        let command = format!("luit -encoding {encoding} sh -c \"{record}\"");
        session.tmux(&["-f", "/dev/null", "new-session", "-d", "-x", "80", "-y", "24", &command]);
        session
    }

    fn run(&self, program: &str, args: &[&str]) -> String {
        let mut command = Command::new(program);
        command
            .args(args)
            .current_dir(&self.folder)
            .env("LC_ALL", "C.UTF-8")
            .env("SHELL", "/bin/sh");
        let output = command.output().unwrap_or_else(|error| panic!("{program}: {error}"));
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn tmux(&self, args: &[&str]) -> String {
        self.run("tmux", &[&["-u", "-S", "socket"], args].concat())
    }

    fn press(&self, keys: &[&str]) -> &Self {
        self.tmux(&[&["send-keys"], keys].concat());
        self
    }

    /// Waits for `sign` to be on the screen, and for the recording to show the same as tmux.
    #[track_caller]
    fn agrees(&self, sign: &str) -> &Self {
        let start = Instant::now();
        loop {
            sleep(Duration::from_millis(100));
            // The last of the capitals of DEC Special Graphics is a blank, which luit draws.
            let theirs = self.tmux(&["capture-pane", "-p"]).replace("▮\n", "\n").replace('▮', " ");
            let log = fs::read(self.folder.path().join("typescript")).unwrap_or_default();
            let ours = play_faulty(&format!("screen {}", self.label), log).0;
            // luit lacks the British set, which is all that has a pound sign after a quote.
            if theirs.contains(sign) && ours.replace("\"£", "\"#").trim_end() == theirs.trim_end()
            {
                return self;
            }
            assert!(start.elapsed().as_secs() < 20, "{sign:?}\ntmux:\n{theirs}\nours:\n{ours}");
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let socket = self.folder.path().join("socket");
        _ = Command::new("tmux").arg("-S").arg(socket).arg("kill-server").output();
    }
}

#[test]
#[ignore = "needs tmux, luit, script and dialog"]
fn dialog_matches() {
    let program = b"dialog --title Port --menu 'Line speed' 12 40 3 $(seq 10 29)\n\
        dialog --calendar 'Archive from' 3 38 5 4 1994";
    for term in TERMS {
        let session = Session::start(term, "vt220", program);
        session.agrees("┌─").press(&["+"; 6]).agrees("22  23");
        session.press(&["Enter"]).agrees("April");
    }
}

#[test]
#[ignore = "needs tmux, luit, script, dialog and the sources of the locales"]
fn dialog_in_euc_jp_matches() {
    let program = "dialog --title 設定 --menu '回線の速さを選んでください' 12 40 3 一 低速 二 ｺｳｿｸ";
    let program = iso2022::encode("euc-jp", program).unwrap().bytes;
    // The other entries put line drawing in G1, which costs luit the kanji.
    for term in ["xterm", "xterm-256color"] {
        Session::start(term, "euc-jp", &program).agrees("ｺｳｿｸ").press(&["+"]).agrees("設定");
    }
}

#[test]
#[ignore = "needs tmux, luit, script, man and less"]
fn man_matches() {
    let program = br#"{ printf '.TH TOOL 1\n.SH NAME\n'
        for n in $(seq 60); do printf '.TP\n.B \\-\\-option%s\nTakes a \\fIpath\\fP.\n' $n; done
        } >tool.1; MANPAGER=less LESS= man -l tool.1"#;
    for term in TERMS {
        let session = Session::start(term, "vt220", program);
        session.agrees("--option1").press(&["Space", "Space"]).agrees("--option20");
        session.press(&["k", "k", "k", "b"]).agrees("--option9");
    }
}

#[test]
#[ignore = "needs tmux, luit, script and top"]
fn top_matches() {
    for term in TERMS {
        let session = Session::start(term, "vt220", b"top -d 1000");
        session.agrees("COMMAND").press(&["m"]).agrees("[");
    }
}

#[test]
#[ignore = "needs tmux, luit, script and vttest"]
fn the_character_set_pages_of_vttest_match() {
    let session = Session::start("vt100", "vt220", b"vttest");
    session.agrees("Enter choice").press(&["3", "Enter"]).agrees("installed character sets");
}
