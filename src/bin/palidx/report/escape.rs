//! Keeps users' text from being taken for syntax, a formula or a terminal command.

/// For TSV: the escapes of a line, and one for a first quote, with which pandas and R would join
/// rows.
#[inline(always)]
pub fn tsv(text: &str, out: &mut Vec<u8>) {
    if text.starts_with('"') {
        out.push(b'\\');
    }
    line(text, out);
}

/// Backslash escapes for controls, the backslash, and a first character that a spreadsheet would
/// take for the start of a formula.
#[inline(always)]
pub fn line(text: &str, out: &mut Vec<u8>) {
    if let [b'=' | b'+' | b'-' | b'@', ..] = text.as_bytes() {
        out.push(b'\\');
    }
    replace(text, out, |mark| mark == '\\' || is_unprintable(mark), backslash);
}

/// For raw bytes, each given as the character of its value: all but ASCII is escaped too.
pub fn bytes(text: &str, escape: fn(&str, &mut Vec<u8>), out: &mut Vec<u8>) {
    let mut escaped = Vec::new();
    escape(text, &mut escaped);
    replace(&String::from_utf8_lossy(&escaped), out, |mark| !mark.is_ascii(), backslash);
}

/// For a sequence name that other tools must match: only what would break the line is escaped.
#[inline]
pub fn bed_key(text: &str, out: &mut Vec<u8>) {
    replace(text, out, is_unprintable, backslash);
}

pub fn for_terminal(text: &str) -> String {
    let mut out = Vec::new();
    bed_key(text, &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

/// For the inside of a JSON string.
#[inline]
pub fn json(text: &str, out: &mut Vec<u8>) {
    replace(
        text,
        out,
        |mark| matches!(mark, '"' | '\\') || is_unprintable(mark),
        |mark, out| match mark {
            '"' => out.extend_from_slice(b"\\\""),
            '\\' | '\t' | '\n' | '\r' => backslash(mark, out),
            _ => out.extend_from_slice(format!("\\u{:04x}", u32::from(mark)).as_bytes()),
        },
    );
}

/// For GFF3's first column, which allows few characters.
pub fn gff3_seqid(text: &str, out: &mut Vec<u8>) {
    replace(
        text,
        out,
        |mark| !mark.is_ascii_alphanumeric() && !".:^*$@!+_?-|".contains(mark),
        percent,
    );
}

/// For the value of a GFF3 attribute.
pub fn gff3_value(text: &str, out: &mut Vec<u8>) {
    replace(text, out, |mark| ";=&,%".contains(mark) || is_unprintable(mark), percent);
}

/// Controls, Unicode's own line ends, the marks that reorder a terminal's line, and the two
/// non-characters that XML forbids.
#[inline]
fn is_unprintable(mark: char) -> bool {
    let code = u32::from(mark);
    matches!(code, ..0x20 | 0x7f..=0x9f | 0x2028..=0x202e | 0x2066..=0x2069 | 0xfffe | 0xffff)
}

#[inline(always)]
fn replace(
    text: &str,
    out: &mut Vec<u8>,
    is_special: impl Fn(char) -> bool,
    escape: impl Fn(char, &mut Vec<u8>),
) {
    // With no early exit this test is vectorised, and nearly all text passes it.
    if !text
        .bytes()
        .fold(false, |found, byte| found | !byte.is_ascii() | is_special(char::from(byte & 0x7f)))
    {
        return out.extend_from_slice(text.as_bytes());
    }
    replace_each(text, out, is_special, escape);
}

#[cold]
fn replace_each(
    text: &str,
    out: &mut Vec<u8>,
    is_special: impl Fn(char) -> bool,
    escape: impl Fn(char, &mut Vec<u8>),
) {
    let mut copied = 0;
    for (at, mark) in text.char_indices().filter(|&(_, mark)| is_special(mark)) {
        out.extend_from_slice(&text.as_bytes()[copied..at]);
        escape(mark, out);
        copied = at + mark.len_utf8();
    }
    out.extend_from_slice(&text.as_bytes()[copied..]);
}

pub fn backslash(mark: char, out: &mut Vec<u8>) {
    let escaped = match mark {
        '\t' | '\n' | '\r' | '\\' => mark.escape_default().to_string(),
        ..='\u{ff}' => format!("\\x{:02x}", u32::from(mark)),
        _ => mark.escape_unicode().to_string(),
    };
    out.extend_from_slice(escaped.as_bytes());
}

fn percent(mark: char, out: &mut Vec<u8>) {
    for byte in mark.encode_utf8(&mut [0; 4]).bytes() {
        out.extend_from_slice(format!("%{byte:02X}").as_bytes());
    }
}
