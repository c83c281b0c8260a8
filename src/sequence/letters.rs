//! Turns codes back into the letters that they came from.

use bytemuck::{Pod, Zeroable};

use super::alphabet::NUCLEOTIDES;
use super::{Alphabet, GAPS, Text};
use crate::archive::{Array, Checked, Sections, Shelf};
use crate::error::Result;
use crate::memory::reserve;
use crate::span::Span;

const SYMBOLS: &str = "letters.symbols";
const RUNS: &str = "letters.runs";
const URACIL: &str = "letters.uracil";

/// A run of one letter that has no nucleotide code, such as N.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Run {
    start: u64,
    /// The length, above the letter's eight bits.
    length_and_letter: u64,
}

impl Run {
    fn span(self) -> Span {
        Span::new(self.start, self.start.saturating_add(self.length_and_letter >> 8))
    }

    fn letter(self) -> u8 {
        self.length_and_letter as u8
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Letters<'a> {
    /// The character or byte of each code.
    symbols: Array<'a, u32>,
    runs: Array<'a, Run>,
    /// The positions from which the code of T stands for U, then for T again, and so on.
    uracil: Array<'a, u64>,
}

impl<'a> Letters<'a> {
    pub fn open(shelf: &mut Shelf<'a>) -> Result<Self> {
        Ok(Self {
            symbols: shelf.take(SYMBOLS)?,
            runs: shelf.take(RUNS)?,
            uracil: shelf.take(URACIL)?,
        })
    }

    /// Appends the letters of `span`: UTF-8 for text, and otherwise a byte each.
    #[inline(always)]
    pub fn append(&self, text: &Text<'_>, span: Span, out: &mut Vec<u8>) -> Result<()> {
        self.append_knowing(text, span, false, out)
    }

    /// The same. `is_clean` says that it has no barrier, which spares a look for them.
    #[inline(always)]
    pub fn append_knowing(
        &self,
        text: &Text<'_>,
        span: Span,
        is_clean: bool,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        reserve(out, span.len() as usize + 16)?;
        if text.meta().alphabet.is_nucleic() {
            return Ok(self.append_nucleotides(text, span, is_clean, out)?);
        }
        self.append_symbols(text, span, out)
    }

    #[inline(never)]
    fn append_symbols(&self, text: &Text<'_>, span: Span, out: &mut Vec<u8>) -> Result<()> {
        let (alphabet, mut outcome) = (text.meta().alphabet, Ok(()));
        text.for_each_code(span, |code| match self.symbol(alphabet, code) {
            Ok(symbol) if symbol.is_ascii() || alphabet == Alphabet::Bytes => {
                out.push(symbol as u8)
            }
            Ok(symbol) => out.extend_from_slice(symbol.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(damage) => outcome = Err(damage),
        })?;
        Ok(outcome?)
    }

    #[inline(always)]
    fn append_nucleotides(
        &self,
        text: &Text<'_>,
        span: Span,
        is_clean: bool,
        out: &mut Vec<u8>,
    ) -> Checked<()> {
        let (start, mut from) = (out.len(), span.start);
        while from < span.end {
            let [mut low, mut high] = text.two_planes(from)?;
            let end = span.end.min(from + 64);
            while from < end {
                out.extend_from_slice(&sixteen_bases(low, high));
                (low, high, from) = (low >> 16, high >> 16, from + 16);
            }
        }
        out.truncate(start + span.len() as usize);
        // Every letter that has no code is a barrier.
        if self.uracil.len() > 0 || !is_clean && text.may_have_barriers(span)? {
            self.restore_others(span, &mut out[start..])?;
        }
        Ok(())
    }

    #[inline(never)]
    fn restore_others(&self, span: Span, letters: &mut [u8]) -> Checked<()> {
        self.restore_uracil(span, letters)?;
        self.for_each_run(span, |run, letter| {
            letters[(run.start - span.start) as usize..][..run.len() as usize].fill(letter)
        })
    }

    /// Calls `visit` with the part inside `span` of each run of a letter that has no code.
    pub fn for_each_run(&self, span: Span, mut visit: impl FnMut(Span, u8)) -> Checked<()> {
        let first =
            self.runs.partition_point(0, self.runs.len(), |run| run.span().end <= span.start)?;
        let mut reached = 0;
        for index in first..self.runs.len() {
            let run = self.runs.get(index)?;
            self.runs.ensure(
                run.start >= reached && is_uncoded(run.letter()),
                "a run is out of order, or of no letter",
            )?;
            reached = run.span().end;
            let inside = run.span().intersect(span);
            if inside.is_empty() {
                break;
            }
            visit(inside, run.letter());
        }
        Ok(())
    }

    pub fn verify(&self, text: &Text<'_>) -> Checked<()> {
        let meta = text.meta();
        let mut symbols =
            (0..self.symbols.len() as u32).map(|code| self.symbol(meta.alphabet, code));
        symbols.try_for_each(|symbol| symbol.map(drop))?;
        if meta.alphabet.is_nucleic() {
            self.symbols.ensure(
                self.symbols.all()? == NUCLEOTIDES.map(u32::from),
                "it is not the four nucleotides",
            )?;
        }
        if self.symbols.len() < 1 << meta.planes {
            // Separators have code 0, even where nothing else has a code.
            let mut highest = 0;
            text.for_each_code(text.span(), |code| highest = highest.max(code))?;
            self.symbols
                .ensure(u64::from(highest) < self.symbols.len().max(1), "a code has no symbol")?;
        }
        let mut reached = 0;
        for run in self.runs.all()? {
            let span = run.span();
            let in_order = reached <= span.start && !span.is_empty() && span.end < meta.extent();
            self.runs.ensure(
                in_order && is_uncoded(run.letter()),
                "a run is out of order, or of no letter",
            )?;
            text.ensure_barriers(span)?;
            reached = span.end;
        }
        let switches = self.uracil.all()?;
        let in_order =
            switches.is_sorted_by(|a, b| a < b) && switches.last() < Some(&meta.extent());
        self.uracil.ensure(in_order, "its positions are out of order")
    }

    #[inline(always)]
    fn symbol(&self, alphabet: Alphabet, code: u32) -> Checked<char> {
        let highest = match alphabet {
            Alphabet::Text => char::MAX,
            Alphabet::Bytes => '\u{ff}',
            _ => '~',
        };
        let symbol =
            char::from_u32(self.symbols.get(code.into())?).filter(|&symbol| symbol <= highest);
        symbol.ok_or_else(|| self.symbols.senseless("a symbol is not of the alphabet"))
    }

    fn restore_uracil(&self, span: Span, letters: &mut [u8]) -> Checked<()> {
        let mut switch =
            self.uracil.partition_point(0, self.uracil.len(), |position| position <= span.start)?;
        let mut from = span.start;
        while from < span.end {
            let to = if switch < self.uracil.len() {
                self.uracil.get(switch)?.clamp(from, span.end)
            } else {
                span.end
            };
            if switch % 2 == 1 {
                for letter in &mut letters[(from - span.start) as usize..(to - span.start) as usize]
                {
                    *letter = if *letter == b'T' { b'U' } else { *letter };
                }
            }
            (from, switch) = (to, switch + 1);
        }
        Ok(())
    }
}

/// The letters of four codes, by the nibbles of their high and low planes.
static FOUR_BASES: [[u8; 4]; 256] = {
    let (mut table, mut cell) = ([[0; 4]; 256], 0);
    while cell < 4 * 256 {
        let (nibbles, bit) = (cell / 4, cell % 4);
        table[nibbles][bit] = NUCLEOTIDES[(nibbles >> bit & 1) + 2 * (nibbles >> (4 + bit) & 1)];
        cell += 1;
    }
    table
};

#[inline(always)]
fn sixteen_bases(low: u64, high: u64) -> [u8; 16] {
    bytemuck::cast(
        [0, 4, 8, 12]
            .map(|shift| FOUR_BASES[((high >> shift & 15) << 4 | low >> shift & 15) as usize]),
    )
}

fn is_uncoded(letter: u8) -> bool {
    letter.is_ascii_uppercase() || GAPS.contains(&letter)
}

#[derive(Default)]
pub(super) struct LetterWriter {
    pub symbols: Vec<u32>,
    runs: Vec<Run>,
    uracil: Vec<u64>,
}

impl LetterWriter {
    pub fn push_run(&mut self, start: u64, length: u64, letter: u8) -> Result<()> {
        match self.runs.last_mut() {
            Some(last) if last.span().end == start && last.letter() == letter => {
                last.length_and_letter += length << 8
            }
            _ => {
                reserve(&mut self.runs, 1)?;
                self.runs.push(Run { start, length_and_letter: length << 8 | u64::from(letter) });
            }
        }
        Ok(())
    }

    /// Whether the code of T now stands for U.
    pub fn in_uracil(&self) -> bool {
        self.uracil.len() % 2 == 1
    }

    pub fn switch_uracil(&mut self, position: u64) -> Result<()> {
        reserve(&mut self.uracil, 1)?;
        self.uracil.push(position);
        Ok(())
    }

    pub fn finish(self, sections: &mut Sections) {
        sections.put(SYMBOLS, self.symbols);
        sections.put(RUNS, self.runs);
        sections.put(URACIL, self.uracil);
    }
}
