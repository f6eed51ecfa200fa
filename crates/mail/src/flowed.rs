//! `format=flowed` (RFC 3676 §4).

/// Joins the lines of each paragraph of `text`, whose lines end in LF.
pub fn unwrap(text: &str, delete_space: bool) -> String {
    let mut output = String::with_capacity(text.len());
    // The quote depth of a paragraph that goes on.
    let mut open = None;
    for line in text.split_terminator('\n') {
        let unquoted = line.trim_start_matches('>');
        let depth = line.len() - unquoted.len();
        let content = unquoted.strip_prefix(' ').unwrap_or(unquoted);
        let is_signature = content == "-- ";
        if open.is_some_and(|open| open != depth || is_signature) {
            output.push('\n');
            open = None;
        }
        if open.is_none() && depth > 0 {
            output.push_str(&line[..line.len() - content.len()]);
        }
        let flowed = content.strip_suffix(' ').filter(|_| !is_signature);
        output.push_str(flowed.filter(|_| delete_space).unwrap_or(content));
        open = flowed.map(|_| depth);
        if open.is_none() {
            output.push('\n');
        }
    }
    if open.is_some() {
        output.push('\n');
    }
    output
}
