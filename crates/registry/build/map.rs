//! Compiles one file of `data/maps/`. `data/README.md` gives the format.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::cell::{Cell, PAIR, PREFIX, UNALLOCATED, plain_cell, special};
use crate::{Result, data_lines, identifier, read};

#[derive(Default)]
struct Map {
    cells: BTreeMap<u32, Cell>,
    /// The lowest code of each character that is not marked decode-only.
    codes: BTreeMap<char, u32>,
    pairs: Vec<(u32, [char; 2])>,
    has_marks: bool,
}

impl Map {
    fn parse(text: &str) -> Result<Self> {
        let mut map = Self::default();
        for line in data_lines(text) {
            let (first, cells) = line.split_once(' ').ok_or("a line without cells")?;
            for (code, cell) in (u32::from_str_radix(first, 16)?..).zip(cells.split_whitespace()) {
                map.insert(code, cell)?;
            }
        }
        Ok(map)
    }

    fn insert(&mut self, code: u32, text: &str) -> Result<()> {
        let cell = if text == "-" {
            return Ok(());
        } else if let Some(decode_only) = text.strip_prefix('=') {
            self.insert(code, decode_only)?;
            self.codes.retain(|_, other| *other != code);
            return Ok(());
        } else if let Some((first, second)) = text.split_once('+') {
            self.has_marks = true;
            self.pairs.push((code, [scalar(first)?, scalar(second)?]));
            special(PAIR, u32::try_from(self.pairs.len() - 1)?)
        } else if let Some(mark) = text.strip_prefix('<') {
            self.has_marks = true;
            self.codes.entry(scalar(mark)?).or_insert(code);
            special(PREFIX, scalar(mark)?.into())
        } else {
            self.codes.entry(scalar(text)?).or_insert(code);
            plain_cell(scalar(text)?)
        };
        self.cells.insert(code, cell);
        Ok(())
    }

    fn dense(&self, codes: impl Iterator<Item = u32>) -> Vec<u8> {
        codes.flat_map(|code| *self.cells.get(&code).unwrap_or(&UNALLOCATED)).collect()
    }

    /// The two levels of a `Reverse`, with `entry` giving what is stored for a code.
    fn reverse(&self, entry: impl Fn(u32) -> [u8; 2]) -> (Vec<u8>, Vec<u8>) {
        let mut pages: Vec<u16> = Vec::new();
        let mut codes = vec![[0; 2]; 64];
        for (&c, &code) in &self.codes {
            let (page, place) = (c as usize / 64, c as usize % 64);
            if pages.len() <= page {
                pages.resize(page, 0);
                pages.push((codes.len() / 64) as u16);
                codes.extend([[0; 2]; 64]);
            }
            codes[usize::from(pages[page]) * 64 + place] = entry(code);
        }
        // Slack, so that a vector gather may read four bytes at the last entry of either level.
        pages.extend([0; 2]);
        codes.push([0; 2]);
        (pages.into_iter().flat_map(u16::to_le_bytes).collect(), codes.concat())
    }
}

fn scalar(hex: &str) -> Result<char> {
    Ok(char::try_from(u32::from_str_radix(hex, 16)?)?)
}

/// Writes the map's blobs into `out`, and returns the source of its `Table`.
pub fn compile(stem: &str, out: &Path) -> Result<String> {
    let map = Map::parse(&read(format!("data/maps/{stem}.txt").as_ref())?)?;
    let name = identifier(stem);
    let mut source = String::new();
    let mut blob = |part: &str, bytes: Vec<u8>| -> Result<String> {
        let blob = format!("{part}_{name}");
        fs::write(out.join(&blob), &bytes)?;
        let contents = format!("*include_bytes!(concat!(env!(\"OUT_DIR\"), \"/{blob}\"))");
        writeln!(source, "static {blob}: Aligned<{}> = Aligned({contents});", bytes.len())?;
        Ok(format!("{blob}.0"))
    };

    let bytes = || 0x20..0x80;
    let (cells, (pages, codes)) = match map.cells.keys().next().ok_or("no characters")? {
        ..0x100 => (
            format!("Single(cells(&{}))", blob("CELLS", map.dense(bytes()))?),
            map.reverse(|code| [code as u8, 0]),
        ),
        0x100..0x1_0000 => {
            let codes = bytes().flat_map(|row| bytes().map(move |cell| row << 8 | cell));
            (
                format!("Double(cells(&{}))", blob("CELLS", map.dense(codes))?),
                map.reverse(|code| (code as u16).to_be_bytes()),
            )
        }
        _ => {
            let keys: Vec<u32> = map.cells.keys().copied().collect();
            let sorted = blob("KEYS", keys.iter().flat_map(|key| key.to_be_bytes()).collect())?;
            let cells = blob("CELLS", map.dense(keys.iter().copied()))?;
            (
                format!("Sparse({sorted}.as_chunks().0, {cells}.as_chunks().0)"),
                map.reverse(|code| (keys.partition_point(|&key| key <= code) as u16).to_be_bytes()),
            )
        }
    };
    let (pages, codes) = (blob("PAGES", pages)?, blob("CODES", codes)?);
    writeln!(
        source,
        "const TABLE_{name}: Table = Table {{ cells: Cells::{cells}, \
         reverse: Some(reverse(&{pages}, &{codes})), pairs: &{:?}, has_marks: {} }};",
        map.pairs, map.has_marks,
    )?;
    Ok(source)
}
