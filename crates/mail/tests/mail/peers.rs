//! Other people's mail, and another program's reading of our output.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use iso2022_mail::{Converter, MaildirWriter, RawMessage};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

fn workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn public(path: &str) -> PathBuf {
    let root = env::var_os("ISO2022_SHARED").map_or_else(|| workspace("../shared"), PathBuf::from);
    root.join("public").join(path)
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs the public test data"]
fn the_mail_rows_of_the_manifest() {
    let (mut parts, mut wholes, mut headers) = (0, 0, 0);
    for row in fs::read_to_string(public("manifest.tsv")).unwrap().lines() {
        let [input, answer, charset, "mail", ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        let answer = fs::read_to_string(public(answer)).unwrap();
        if input.ends_with(".jsonl") {
            for case in json_lines(&answer) {
                let message = read(format!("Subject: {}\n\n", case["header"].as_str().unwrap()));
                assert_eq!(message.subject, case["text"], "{input}");
                headers += 1;
            }
            continue;
        }
        let answer = answer.replace("\r\n", "\n");
        let part = read(labelled(charset, fs::read(public(input)).unwrap()));
        assert_eq!(part.body.trim_end(), answer.trim_end(), "{input}");
        parts += 1;
        if let Ok(whole) = fs::read(public(&format!("{}.eml", input.split('.').next().unwrap()))) {
            let rewritten = String::from_utf8_lossy(&rewrite(&whole).0).replace("\r\n", "\n");
            let is_found = |text: &str| text.contains(answer.trim_end());
            assert!(is_found(&read(&whole).body) || is_found(&rewritten), "{input}");
            wholes += 1;
        }
    }
    assert!(parts >= 13 && wholes >= 10 && headers >= 16, "{parts} {wholes} {headers}");
}

#[test]
#[ignore = "needs python3"]
fn pythons_mailbox_reads_what_we_write() {
    let binary: Vec<u8> = (0..=255).collect();
    let table = encode("Shift_JIS", "名前,値");
    let name = "年間行事予定表（改訂版その二）の写し.bin";
    let mut sources = vec![bytes![
        format!("Subject: Re: {}\n", word("EUC-KR", encode("EUC-KR", &"회의 안내".repeat(9)))),
        multipart(
            "mixed",
            &[
                labelled("iso-2022-jp", jis("本文\nFrom here on\n>From there")),
                bytes![
                    "Content-Transfer-Encoding: base64\n",
                    labelled("gb2312", base64(b"\xD6\xD0\n"))
                ],
                bytes![
                    format!("Content-Type: a/b; name=\"{}\"\n", word("ISO-2022-JP", jis(name))),
                    format!("Content-Transfer-Encoding: base64\n\n{}", base64(&binary)),
                ],
                bytes!["Content-Type: text/csv; name=a.csv\n\n", table],
            ]
        ),
    ]];
    let cases = fs::read_to_string(workspace("corpus/cases/reported-mail.jsonl")).unwrap();
    for case in json_lines(&cases).iter().filter(|case| case["run"][0][0] == "mail") {
        let hex = case["stdin_hex"].as_str().unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        sources.push((0..hex.len()).step_by(2).map(byte).collect());
    }
    let messages: Vec<_> = sources.iter().map(|bytes| RawMessage::new("test", bytes)).collect();

    let folder = TempDir::new().unwrap();
    let (mbox, maildir) = (folder.path().join("mbox"), folder.path().join("maildir"));
    fs::write(&mbox, to_mbox(messages.clone())).unwrap();
    let mut writer = MaildirWriter::create(&maildir).unwrap();
    for mut message in messages {
        Converter::new().rewrite(&mut message);
        writer.add(&message).unwrap();
    }
    writer.finish().unwrap();

    for path in [mbox, maildir] {
        let script = workspace("crates/mail/tests/read_mailbox.py");
        let run = Command::new("python3").arg(script).arg(path).output().unwrap();
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        let rows = json_lines(str::from_utf8(&run.stdout).unwrap());
        assert_eq!(rows.len(), sources.len());
        assert_eq!(rows[0]["files"], json!([base64(&binary), base64(&table)]));
        for (row, source) in rows.iter().zip(&sources) {
            let ours = read(source);
            let names: Vec<_> = ours.attachments.iter().map(|file| &file.name).collect();
            assert_eq!((&row["subject"], &row["names"]), (&json!(ours.subject), &json!(names)));
            assert_eq!(row["body"], ours.body);
        }
    }
}
