//! Packs characters or bytes into bit planes. Symbols get their codes in order of first
//! appearance, so a text takes only as many planes as its own alphabet needs.

use super::letters::LetterWriter;
use super::meta::MAX_PLANES;
use super::planes::PlaneWriter;
use crate::archive::Sections;
use crate::error::Result;

const UNSEEN: u32 = u32::MAX;

pub(crate) struct SymbolPacker {
    planes: PlaneWriter,
    letters: LetterWriter,
    /// Each symbol's code, as far as the highest symbol seen.
    codes: Vec<u32>,
}

impl SymbolPacker {
    pub fn new() -> Self {
        Self { planes: PlaneWriter::new(2), letters: LetterWriter::default(), codes: Vec::new() }
    }

    pub fn push(&mut self, mut symbols: impl Iterator<Item = char>) -> Result<()> {
        loop {
            let mut codes = [0; 64];
            let mut count = 0;
            for (code, symbol) in codes.iter_mut().zip(symbols.by_ref()) {
                *code = self.code(symbol)?;
                count += 1;
            }
            let planes = &mut [0; MAX_PLANES][..self.planes.planes()];
            for (number, plane) in planes.iter_mut().enumerate() {
                *plane = (0..)
                    .zip(codes)
                    .fold(0, |word, (bit, code)| word | u64::from(code >> number & 1) << bit);
            }
            self.planes.push(planes, 0, count)?;
            if count < 64 {
                return Ok(());
            }
        }
    }

    pub fn end_sequence(&mut self) -> Result<()> {
        self.planes.push_separator()
    }

    /// Returns the number of planes.
    pub fn finish(self, sections: &mut Sections) -> Result<usize> {
        let planes = self.planes.planes();
        self.letters.finish(sections);
        self.planes.finish(sections)?;
        Ok(planes)
    }

    #[inline]
    fn code(&mut self, symbol: char) -> Result<u32> {
        match self.codes.get(symbol as usize) {
            Some(&code) if code != UNSEEN => Ok(code),
            _ => self.new_code(symbol),
        }
    }

    #[cold]
    fn new_code(&mut self, symbol: char) -> Result<u32> {
        let code = self.letters.symbols.len() as u32;
        if code == 1 << self.planes.planes() {
            self.planes.widen()?;
        }
        self.codes.resize(self.codes.len().max(symbol as usize + 1), UNSEEN);
        self.codes[symbol as usize] = code;
        self.letters.symbols.push(symbol.into());
        Ok(code)
    }
}
