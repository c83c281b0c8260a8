//! Holds back the first residues until they show whether they are nucleotides or amino acids.

use std::collections::VecDeque;

use crate::error::Result;
use crate::sequence::{Census, ResiduePacker};

/// After this many letters the choice is made on whatever evidence there is.
const MAX_WAITING: usize = 1 << 16;
const END_OF_SEQUENCE: u8 = b'\n';

pub(super) struct ResidueStore {
    skip_lowercase: bool,
    packer: Option<ResiduePacker>,
    waiting: Vec<u8>,
    /// The censuses of the sequences that have been packed and not yet looked at.
    pub ended: VecDeque<Census>,
}

impl ResidueStore {
    /// `protein` is the user's choice, if there is one.
    pub fn new(protein: Option<bool>, skip_lowercase: bool) -> Self {
        let packer = protein.map(|protein| ResiduePacker::new(protein, skip_lowercase));
        Self { skip_lowercase, packer, waiting: Vec::new(), ended: VecDeque::new() }
    }

    pub fn packer(&self) -> Option<&ResiduePacker> {
        self.packer.as_ref()
    }

    /// Whether lower-case residues are barriers, from now on.
    pub fn skip_lowercase(&mut self, skip: bool) {
        self.packer.iter_mut().for_each(|packer| packer.skip_lowercase = skip);
    }

    pub fn push(&mut self, residues: &[u8]) -> Result<()> {
        if let Some(packer) = &mut self.packer {
            return packer.push(residues);
        }
        let (now, later) = residues.split_at(residues.len().min(MAX_WAITING - self.waiting.len()));
        self.waiting.extend_from_slice(now);
        if self.waiting.len() == MAX_WAITING {
            self.settle()?.push(later)?;
        }
        Ok(())
    }

    pub fn end_sequence(&mut self) -> Result<()> {
        if let Some(packer) = &mut self.packer {
            self.ended.push_back(packer.end_sequence()?);
            return Ok(());
        }
        let last =
            census(self.waiting.rsplit(|&byte| byte == END_OF_SEQUENCE).next().unwrap_or_default());
        self.waiting.push(END_OF_SEQUENCE);
        if last.is_clearly_protein()
            || last.is_clearly_nucleic()
            || self.waiting.len() == MAX_WAITING
        {
            self.settle()?;
        }
        Ok(())
    }

    /// Makes the choice now, if it is still open, and packs what was waiting.
    pub fn settle(&mut self) -> Result<&mut ResiduePacker> {
        self.settle_as(census(&self.waiting).is_clearly_protein())
    }

    /// The same, where something other than the letters has decided.
    pub fn settle_as(&mut self, protein: bool) -> Result<&mut ResiduePacker> {
        let waiting = std::mem::take(&mut self.waiting);
        let packer =
            self.packer.get_or_insert_with(|| ResiduePacker::new(protein, self.skip_lowercase));
        for (number, sequence) in waiting.split(|&byte| byte == END_OF_SEQUENCE).enumerate() {
            if number > 0 {
                self.ended.push_back(packer.end_sequence()?);
            }
            packer.push(sequence)?;
        }
        Ok(packer)
    }
}

fn census(letters: &[u8]) -> Census {
    let mut census = Census::default();
    letters.iter().for_each(|&letter| census.count(letter));
    census
}
