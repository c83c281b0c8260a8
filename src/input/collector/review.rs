//! Checks each sequence's letters against the alphabet of those before it.

use super::{Collector, Store};
use crate::error::{Error, Result, excerpt};
use crate::input::roster::Warning;
use crate::sequence::{Alphabet, Census};
use crate::stream::decode_line;

const AFTER_DNA: &str = "is protein, but what precedes it is DNA; index them apart, or pass \
                         `alphabet(Dna)` or `alphabet(Protein)`";
const AFTER_PROTEIN: &str = "is DNA, but what precedes it is protein; index them apart";

impl Collector<'_> {
    /// Takes a file's word for the alphabet of the sequence just begun, unless the user has had theirs.
    pub fn declare(&mut self, alphabet: Alphabet) -> Result<()> {
        let Store::Residues(store) = &mut self.store else { return Ok(()) };
        let is_protein = !alphabet.is_nucleic();
        let differs = store.settle_as(is_protein)?.alphabet().is_nucleic() == is_protein;
        store.skip_lowercase(self.options.skip_lowercase || self.index_start.is_some());
        if differs && self.options.alphabet.is_none() {
            let problem = if is_protein { AFTER_DNA } else { AFTER_PROTEIN };
            return Err(self.misfit(self.roster.count() - 1, problem));
        }
        Ok(())
    }

    pub(super) fn review_ended(&mut self) -> Result<()> {
        let Store::Residues(store) = &self.store else { return Ok(()) };
        let Some(alphabet) = store.packer().map(|packer| packer.alphabet()) else { return Ok(()) };
        while let Store::Residues(store) = &mut self.store
            && let Some(census) = store.ended.pop_front()
        {
            // An index has been through this already.
            if self.index_start.is_none_or(|start| self.reviewed < start) {
                self.review(self.reviewed, census, alphabet)?;
            }
            self.reviewed += 1;
        }
        self.pairing(alphabet).map(drop)
    }

    /// Objects to a sequence whose letters do not suit the index's alphabet.
    fn review(&mut self, id: usize, census: Census, alphabet: Alphabet) -> Result<()> {
        if census.has_gaps {
            let message = "this record has an alignment's gaps, which keep their positions and \
                           pair with nothing; to leave them out, pass `drop_gaps`";
            self.roster.warn_at(Warning::Gaps, &self.roster.place_of(id), message);
        }
        let detected = self.options.alphabet.is_none();
        let problem = if alphabet.is_nucleic() && detected && census.is_clearly_protein() {
            return Err(self.misfit(id, AFTER_DNA));
        } else if alphabet.is_nucleic() && census.foreign > 0 {
            "has letters that are no nucleotide code; they keep their positions and pair with \
             nothing"
        } else if alphabet.is_nucleic() && detected && census.ambiguous > census.bases {
            "is mostly ambiguity codes; if it is protein, pass `alphabet(Protein)`"
        } else if !alphabet.is_nucleic() && detected && census.foreign == 0 && census.bases >= 50 {
            "looks like DNA, but is indexed as protein, as its file or what precedes it says; index it \
             apart, with `alphabet(Dna)`"
        } else {
            return Ok(());
        };
        self.roster.warn_at(
            Warning::Alphabet,
            &self.roster.place_of(id),
            &self.of_record(id, problem),
        );
        Ok(())
    }

    fn misfit(&self, id: usize, problem: &str) -> Error {
        Error::input(self.roster.place_of(id), self.of_record(id, problem))
    }

    fn of_record(&self, id: usize, problem: &str) -> String {
        format!("record {:?} {problem}", excerpt(&decode_line(self.roster.catalog.name(id))))
    }
}
