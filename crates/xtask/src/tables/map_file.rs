//! The text of a file in `maps/`.

use std::fmt;

use super::chart::{Chart, Code};
use super::sources::Credit;

/// Opens the last part of a `source:` line, which may change while the mapping does not.
const VERSION: &str = ", version ";

pub struct MapFile<'a> {
    pub name: &'a str,
    pub credits: Vec<Credit>,
    pub notes: Vec<String>,
    pub chart: Chart,
}

impl MapFile<'_> {
    fn write_header(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# {}", self.name)?;
        for credit in &self.credits {
            write!(f, "# source: {}", credit.origin)?;
            if let Some(version) = &credit.version {
                write!(f, "{VERSION}{version}")?;
            }
            writeln!(f, "\n# licence: {}", credit.licence)?;
        }
        writeln!(f, "# command: cargo xtask tables")?;
        for note in &self.notes {
            writeln!(f, "# note: {note}")?;
        }
        Ok(())
    }

    fn write_line(&self, f: &mut fmt::Formatter<'_>, first: Code, last: Code) -> fmt::Result {
        write!(f, "{first:X}")?;
        for code in first..=last {
            match self.chart.get(code) {
                Some(cell) => write!(f, " {cell}")?,
                None => write!(f, " -")?,
            }
        }
        writeln!(f)
    }
}

impl fmt::Display for MapFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_header(f)?;

        // A line is a column of a one-byte chart, or a row of a larger one.
        let span = match self.chart.shape().width {
            1 => 0x10,
            _ => 0x100,
        };
        for line in self.chart.allocated().chunk_by(|a, b| a / span == b / span) {
            self.write_line(f, line[0], line[line.len() - 1])?;
        }
        Ok(())
    }
}

pub fn same_but_for_versions(a: &str, b: &str) -> bool {
    let a = a.lines().map(without_version);
    let b = b.lines().map(without_version);
    a.eq(b)
}

fn without_version(line: &str) -> &str {
    match line.split_once(VERSION) {
        Some((source, _)) if line.starts_with("# source:") => source,
        _ => line,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_holds_one_column_with_its_gaps() {
        let mut chart = Chart::new("94".parse().unwrap());
        for (code, cell) in [(0x2D, "<0301"), (0x2F, "304B+309A"), (0x30, "=20B9F")] {
            chart.insert(code, cell.parse().unwrap());
        }
        let file = MapFile { name: "Sample", credits: Vec::new(), notes: Vec::new(), chart };
        let text = file.to_string();
        assert!(text.ends_with("\n2D <0301 - 304B+309A\n30 =20B9F\n"));
    }

    #[test]
    fn only_the_version_may_differ() {
        let map = "# source: a in b, version 1\n21 0021\n";
        let changed = |from, to| !same_but_for_versions(map, &map.replace(from, to));
        assert!(!changed("version 1", "version 2"));
        assert!(changed("in b", "in c"));
        assert!(changed("0021", "0022"));
    }
}
