//! Results as a Markdown table.

use std::fmt;

use super::race::{Role, Score};

#[derive(Clone, Copy)]
pub enum Unit {
    MegabytesPerSecond,
    Nanoseconds,
    /// The scores are counts of instructions, not seconds.
    InstructionsPerByte,
}

pub struct Table {
    caption: &'static str,
    unit: Unit,
    rows: Vec<Row>,
    /// Which rows the mean is of, by their names.
    in_mean: fn(&str) -> bool,
    most_shown: usize,
    /// How many rows are under which target.
    misses: Option<(usize, f64)>,
}

struct Row {
    name: String,
    bytes: usize,
    scores: Vec<Score>,
}

impl Row {
    fn score(&self, column: &str) -> Option<&Score> {
        self.scores.iter().find(|score| score.name == column)
    }

    /// How many times as fast as the fastest peer one of ours is.
    fn ratio(&self, column: &str) -> Option<f64> {
        let ours = self.score(column).filter(|score| score.role == Role::Ours)?;
        let peers = self.scores.iter().filter(|score| score.role == Role::Peer);
        Some(peers.map(|peer| peer.seconds).reduce(f64::min)? / ours.seconds)
    }

    fn cell(&self, column: &str, unit: Unit) -> String {
        let Some(score) = self.score(column) else { return "–".into() };
        let figure = match unit {
            Unit::MegabytesPerSecond => format!("{:.0}", self.bytes as f64 / score.seconds / 1e6),
            Unit::Nanoseconds => format!("{:.0}", score.seconds * 1e9),
            Unit::InstructionsPerByte => format!("{:.1}", score.seconds / self.bytes as f64),
        };
        match self.ratio(column) {
            Some(ratio) => format!("{figure} ({ratio:.2}×)"),
            None => figure,
        }
    }
}

impl Table {
    pub fn new(caption: &'static str, unit: Unit) -> Self {
        let (rows, most_shown) = (Vec::new(), usize::MAX);
        Self { caption, unit, rows, in_mean: |_| true, most_shown, misses: None }
    }

    /// Leaves rows out of the mean. The caption must say which.
    pub fn with_mean_of(self, in_mean: fn(&str) -> bool) -> Self {
        Self { in_mean, ..self }
    }

    /// Sorts the rows by the ratio in `column`, and counts those in which it is under `target`.
    pub fn worst_first(mut self, column: &str, target: f64) -> Self {
        let ratio = |row: &Row| row.ratio(column).unwrap_or(f64::INFINITY);
        self.rows.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let misses = self.rows.partition_point(|row| ratio(row) < target);
        Self { misses: Some((misses, target)), ..self }
    }

    /// Shows the rows that miss the target, and `count` more. The mean is still of all.
    pub fn abridged(self, count: usize) -> Self {
        Self { most_shown: self.misses.map_or(0, |misses| misses.0) + count, ..self }
    }

    /// Adds the result of a race over `bytes` of input.
    pub fn push(&mut self, name: &str, bytes: usize, scores: Vec<Score>) {
        self.rows.push(Row { name: name.to_owned(), bytes, scores });
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Everyone who ran, with ours last.
    fn columns(&self) -> Vec<&'static str> {
        let mut columns = Vec::new();
        for role in [Role::Scale, Role::Peer, Role::Ours] {
            for score in self.rows.iter().flat_map(|row| &row.scores) {
                if score.role == role && !columns.contains(&score.name) {
                    columns.push(score.name);
                }
            }
        }
        columns
    }

    fn geometric_mean(&self, column: &str) -> Option<f64> {
        let ratios = self
            .rows
            .iter()
            .filter(|row| (self.in_mean)(&row.name))
            .filter_map(|row| row.ratio(column));
        let logs: Vec<f64> = ratios.map(f64::ln).collect();
        (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.columns();
        let line = |name: &str, bytes: &str, cell: &dyn Fn(&str) -> String| {
            let cells: Vec<String> = columns.iter().map(|column| cell(column)).collect();
            format!("| {name} | {bytes} | {} |", cells.join(" | "))
        };
        let mean = |column: &str| {
            self.geometric_mean(column).map(|mean| format!("{mean:.2}×")).unwrap_or_default()
        };

        writeln!(f, "{}\n", self.caption)?;
        writeln!(f, "{}", line("Input", "Bytes", &str::to_owned))?;
        writeln!(f, "{}", line("---", "--:", &|_| "--:".into()))?;
        for row in self.rows.iter().take(self.most_shown) {
            let cell = |column: &str| row.cell(column, self.unit);
            writeln!(f, "{}", line(&row.name, &row.bytes.to_string(), &cell))?;
        }
        if let Some(hidden @ 1..) = self.rows.len().checked_sub(self.most_shown) {
            writeln!(f, "{}", line(&format!("{hidden} faster rows"), "", &|_| String::new()))?;
        }
        write!(f, "{}", line("Geometric mean", "", &mean))?;
        self.misses.map_or(Ok(()), |(misses, target)| {
            write!(f, "\n\n{misses} of {} rows are under {target}×.", self.rows.len())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_to_the_fastest_peer_where_there_is_one() {
        let score = |name, role, seconds| Score { name, role, seconds };
        let ours = || score("ours", Role::Ours, 1.0);
        let (a, b) = (|time| score("a", Role::Peer, time), |time| score("b", Role::Peer, time));
        let mut table = Table::new("Caption.", Unit::MegabytesPerSecond);
        table.push("none", 8_000_000, vec![score("copy", Role::Scale, 0.5), ours()]);
        table.push("both", 8_000_000, vec![a(4.0), b(2.0), ours()]);
        table.push("one", 8_000_000, vec![b(8.0), ours()]);
        assert_eq!(
            table.to_string(),
            "Caption.\n\n\
             | Input | Bytes | copy | a | b | ours |\n\
             | --- | --: | --: | --: | --: | --: |\n\
             | none | 8000000 | 16 | – | – | 8 |\n\
             | both | 8000000 | – | 2 | 4 | 8 (2.00×) |\n\
             | one | 8000000 | – | – | 1 | 8 (8.00×) |\n\
             | Geometric mean |  |  |  |  | 4.00× |"
        );
        let worst = table.worst_first("ours", 3.0).abridged(0).to_string();
        assert!(worst.contains("(2.00×) |\n| 2 faster rows |"), "{worst}");
        assert!(worst.ends_with("1 of 3 rows are under 3×."), "{worst}");
    }
}
