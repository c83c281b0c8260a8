//! What the drawings share: a hit's letters as a terminal can show them, columns, and colour.

use std::ops::Range;

use palidx::{Alphabet, Bond, Result, Sequence, Strand};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::report::{Report, Row, escape, letters};

pub const INDENT: &str = "      ";
pub const SPACER_COLUMNS: usize = 15;
pub const BOLD: &str = "1";
pub const DIM: &str = "2";
const RED: &str = "1;31";
const YELLOW: &str = "33";

/// A hit's symbols, by their offsets along its strand.
pub struct Glyphs<'a> {
    pub report: &'a Report,
    pub row: &'a Row<'a>,
    pub sequence: Sequence<'a>,
}

impl Glyphs<'_> {
    /// Counted from 0, and inside the sequence.
    pub fn position(&self, offset: u64) -> u64 {
        let range = &self.row.range;
        let unwrapped = if self.row.strand() == Strand::Reverse {
            range.end - 1 - offset
        } else {
            range.start + offset
        };
        unwrapped % self.sequence.len()
    }

    pub fn at(&self, offset: u64) -> Result<String> {
        let position = self.position(offset);
        let letter =
            letters(self.row.index, self.sequence, position..position + 1, self.row.strand())?;
        Ok(visible(self.row.index.alphabet(), &letter))
    }

    /// Whether two symbols pair with no help from an option.
    pub fn pair(&self, left: u64, right: u64) -> Result<bool> {
        Ok(self.sequence.bond(self.position(left), self.position(right))? == Bond::Paired)
    }

    /// Ends three lines with the turn of the fold, and the `spacer`.
    pub fn close(&self, [top, marks, bottom]: [String; 3], spacer: Range<u64>) -> Result<String> {
        let glyph = |offset: u64| self.at(spacer.start + offset);
        let spacer = elide(
            spacer.end - spacer.start,
            SPACER_COLUMNS,
            glyph,
            |glyph| glyph.width(),
            "…".to_owned(),
        )?
        .concat();
        let spacer = if spacer.is_empty() { spacer } else { format!(" {spacer}") };
        let turn = |mark: &str| paint(self.report, DIM, mark);
        Ok(format!(
            "{top}{}\n{marks}{}{spacer}\n{bottom}{}\n\n",
            turn("─╮"),
            turn(" │"),
            turn("─╯")
        ))
    }
}

#[derive(Clone, Copy)]
pub enum Mark {
    Pair,
    Wobble,
    Mismatch,
    /// A bulge, or the place of what is left out.
    None,
}

pub struct Column {
    pub top: String,
    pub bottom: String,
    pub mark: Mark,
}

impl Column {
    pub fn width(&self) -> usize {
        self.top.width().max(self.bottom.width())
    }

    pub fn append_to(&self, report: &Report, lines: &mut [String; 3]) {
        let (mark, style) = match self.mark {
            Mark::Pair => ("|", None),
            Mark::Wobble => (":", Some(YELLOW)),
            Mark::Mismatch => ("x", Some(RED)),
            Mark::None => (" ", None),
        };
        for (line, cell) in lines.iter_mut().zip([self.top.as_str(), mark, &self.bottom]) {
            *line += &style.map_or_else(|| cell.to_owned(), |style| paint(report, style, cell));
            *line += &" ".repeat(self.width().saturating_sub(cell.width()));
        }
    }
}

/// All `count` items if they fit in `columns`, and otherwise those at both ends around `gap`.
pub fn elide<T>(
    count: u64,
    columns: usize,
    item: impl Fn(u64) -> Result<T>,
    width: impl Fn(&T) -> usize,
    gap: T,
) -> Result<Vec<T>> {
    let (mut front, mut back, mut used) = (Vec::new(), Vec::new(), 0);
    for taken in 0..count {
        let from_front = taken % 2 == 0;
        let next = item(if from_front { taken / 2 } else { count - 1 - taken / 2 })?;
        used += width(&next);
        if used + usize::from(taken + 1 < count) > columns {
            front.push(gap);
            break;
        }
        if from_front { &mut front } else { &mut back }.push(next);
    }
    front.extend(back.into_iter().rev());
    Ok(front)
}

/// A letter as something that takes up room on a terminal, and does nothing else there.
fn visible(alphabet: Alphabet, letter: &str) -> String {
    let is_raw = alphabet == Alphabet::Bytes;
    let Some(mark) =
        letter.chars().next().filter(|mark| mark.width() == Some(0) || is_raw && !mark.is_ascii())
    else {
        return escape::for_terminal(letter);
    };
    let mut escaped = Vec::new();
    escape::backslash(mark, &mut escaped);
    String::from_utf8_lossy(&escaped).into_owned()
}

pub fn paint(report: &Report, style: &str, text: &str) -> String {
    if report.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
}
