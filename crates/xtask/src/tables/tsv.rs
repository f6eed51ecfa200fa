//! The hand-maintained tables: a header, then tab-separated rows and `#` comments.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// The fields under `columns`, for every row of the file.
pub fn read<const N: usize>(path: &Path, columns: [&str; N]) -> Result<Vec<[String; N]>> {
    let name = path.display();
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
    let mut lines = (1..).zip(text.lines());

    let (_, header) = lines.next().with_context(|| format!("{name} is empty"))?;
    let header: Vec<&str> = header.split('\t').collect();
    let mut indices = [0; N];
    for (index, column) in indices.iter_mut().zip(columns) {
        let found = header.iter().position(|&title| title == column);
        *index = found.with_context(|| format!("{name} has no column `{column}`"))?;
    }

    let mut rows = Vec::new();
    for (number, line) in lines {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let fields: Vec<&str> = line.split('\t').collect();
        ensure!(fields.len() == header.len(), "{name}:{number}: expected {} fields", header.len());
        rows.push(indices.map(|index| fields[index].to_owned()));
    }
    Ok(rows)
}
