//! Receives sequences from every reader: checks that they belong in one index, and passes
//! their symbols to a packer.

use super::options::BuildOptions;
use super::residue_store::ResidueStore;
use super::roster::{Roster, Warning};
use crate::archive::Sections;
use crate::error::{Error, Result, excerpt};
use crate::sequence::{
    Alphabet, Alteration, Alterations, Census, Meta, Pairing, SymbolPacker, is_alignment_gap,
};
use crate::stream::{decode_line, is_blank};

const AFTER_DNA: &str = "is protein, but what precedes it is DNA; index them apart, or pass \
                         `alphabet(Dna)` or `alphabet(Protein)`";

enum Store {
    Empty,
    Residues(ResidueStore),
    Symbols(SymbolPacker, Alphabet),
}

pub(crate) struct Collector {
    options: BuildOptions,
    pub roster: Roster,
    store: Store,
    /// How many sequences have had their letters checked against the alphabet.
    reviewed: usize,
    has_dropped_gaps: bool,
    has_folded_case: bool,
}

impl Collector {
    pub fn new(options: BuildOptions) -> Self {
        Self {
            roster: Roster::new(options.rename_duplicates),
            options,
            store: Store::Empty,
            reviewed: 0,
            has_dropped_gaps: false,
            has_folded_case: false,
        }
    }

    pub fn options(&self) -> &BuildOptions {
        &self.options
    }

    /// Starts a sequence of residues from its header line. The name is the first word after the
    /// mark.
    pub fn begin_record(&mut self, header: &[u8], line: u64) -> Result<()> {
        if let Some(name) = plain_name(header) {
            return self.begin_residues(name, Some(line));
        }
        let decoded = decode_line(header);
        let text = decoded.trim_matches(is_blank);
        let text = text
            .strip_prefix('"')
            .map_or(text, |quoted| quoted.split('"').next().unwrap_or(quoted));
        let name = text
            .get(1..)
            .unwrap_or_default()
            .split(is_blank)
            .find(|word| !word.is_empty())
            .unwrap_or_default();
        if !name.is_ascii() && memchr::memmem::find(header, name.as_bytes()).is_none() {
            self.roster.warn(Warning::Encoding, line, || {
                format!("a name is not UTF-8, and is read as Latin-1: {:?}", excerpt(name))
            });
        }
        self.begin_residues(name, Some(line))
    }

    pub fn begin_residues(&mut self, name: &str, line: Option<u64>) -> Result<()> {
        if let Store::Empty = self.store {
            let protein = self.options.alphabet.map(|alphabet| alphabet == Alphabet::Protein);
            self.store = Store::Residues(ResidueStore::new(protein, self.options.skip_lowercase));
        }
        let suits = matches!(self.store, Store::Residues(_))
            && !matches!(self.options.alphabet, Some(Alphabet::Text | Alphabet::Bytes));
        self.begin(name, line.unwrap_or(0), suits, "DNA or protein")
    }

    /// Takes a file's word that the sequence just begun is protein, unless the user has had theirs.
    pub fn declare_protein(&mut self) -> Result<()> {
        if let (Store::Residues(store), None) = (&mut self.store, self.options.alphabet)
            && store.settle_as(true)?.alphabet().is_nucleic()
        {
            return Err(self.misfit(self.roster.catalog.len() as usize - 1, AFTER_DNA));
        }
        Ok(())
    }

    /// Notes that the file calls a sequence a circle, which an index does not record.
    pub fn note_circle(&mut self, line: u64) {
        if !self.options.is_for_circles {
            self.roster.warn(Warning::Circle, line, || {
                "this sequence is a circle; to search across its origin, pass `circular` when you search it".to_owned()
            });
        }
    }

    /// Whether the letters so far have been found to be DNA or RNA, so that protein would be an error.
    pub fn expects_nucleotides(&self) -> bool {
        let Store::Residues(store) = &self.store else { return false };
        self.options.alphabet.is_none()
            && store.packer().is_some_and(|packer| packer.alphabet().is_nucleic())
    }

    pub fn begin_symbols(&mut self, name: &str, alphabet: Alphabet) -> Result<()> {
        if let Store::Empty = self.store {
            self.store = Store::Symbols(SymbolPacker::new(), alphabet);
        }
        let suits = matches!(self.store, Store::Symbols(_, held) if held == alphabet)
            && self.options.alphabet.is_none_or(|chosen| chosen == alphabet);
        self.begin(name, 0, suits, &alphabet.to_string())?;
        let for_residues = [
            (self.options.skip_lowercase, "`skip_lowercase`"),
            (self.options.drop_gaps, "`drop_gaps`"),
        ];
        if let Some((_, option)) = for_residues.into_iter().find(|&(chosen, _)| chosen) {
            return Err(self.roster.error(
                0,
                format!(
                    "{option} is for DNA and protein, and this is {alphabet}; drop it, or pass \
                     `input_format(Fasta)`"
                ),
            ));
        }
        self.pairing(alphabet).map(drop)
    }

    /// Appends ASCII letters and gap marks to a sequence of residues.
    pub fn push_residues(&mut self, residues: &[u8]) -> Result<()> {
        if !self.options.drop_gaps {
            return self.store_residues(residues);
        }
        let mut stretches = residues.split(|&residue| is_alignment_gap(residue));
        stretches.try_for_each(|stretch| {
            self.has_dropped_gaps |= stretch.len() < residues.len();
            self.store_residues(stretch)
        })
    }

    fn store_residues(&mut self, residues: &[u8]) -> Result<()> {
        self.roster.catalog.lengthen(residues.len() as u64)?;
        let Store::Residues(store) = &mut self.store else {
            unreachable!("a sequence of residues was begun")
        };
        store.push(residues)
    }

    /// Appends characters to a text, or bytes as the first 256 characters.
    pub fn push_symbols(&mut self, symbols: impl Iterator<Item = char>) -> Result<()> {
        let Store::Symbols(packer, alphabet) = &mut self.store else {
            unreachable!("a text was begun")
        };
        let mut count = 0;
        let symbols = symbols.inspect(|_| count += 1);
        let fold = |symbol: char| {
            let folded = if *alphabet == Alphabet::Bytes {
                symbol.to_ascii_lowercase()
            } else {
                fold_case(symbol)
            };
            self.has_folded_case |= folded != symbol;
            folded
        };
        if self.options.ignore_case {
            packer.push(symbols.map(fold))
        } else {
            packer.push(symbols)
        }?;
        self.roster.catalog.lengthen(count)
    }

    pub fn end_sequence(&mut self) -> Result<()> {
        match &mut self.store {
            Store::Residues(store) => store.end_sequence()?,
            Store::Symbols(packer, _) => packer.end_sequence()?,
            Store::Empty => {}
        }
        self.roster.leave()?;
        self.review_ended()
    }

    /// The sections that hold the sequences.
    pub fn finish(mut self) -> Result<Sections> {
        let alphabet = match &mut self.store {
            Store::Empty => {
                return Err(Error::options(
                    "there is no sequence to index; check that the input has one",
                ));
            }
            Store::Residues(store) => store.settle()?.alphabet(),
            Store::Symbols(_, alphabet) => *alphabet,
        };
        self.review_ended()?;
        self.roster.settle_names()?;
        let pairing = self.pairing(alphabet)?;
        let mut packed = Sections::default();
        let has_masked = matches!(&self.store, Store::Residues(store) if store.packer().is_some_and(|packer| packer.has_masked));
        let made = [
            has_masked.then_some(Alteration::SkipLowercase),
            self.has_folded_case.then_some(Alteration::IgnoreCase),
            self.has_dropped_gaps.then_some(Alteration::DropGaps),
        ];
        Alterations::put(made.into_iter().flatten(), &mut packed);
        let planes = match self.store {
            Store::Residues(store) => {
                store.into_packer().map_or(Ok(0), |packer| packer.finish(&mut packed))?
            }
            Store::Symbols(packer, _) => packer.finish(&mut packed)?,
            Store::Empty => 0,
        };
        let mut sections = Sections::default();
        Meta {
            alphabet,
            pairing,
            planes,
            symbols: self.roster.catalog.symbols(),
            sequences: self.roster.catalog.len(),
        }
        .put(&mut sections);
        self.roster.catalog.finish(&mut sections);
        sections.append(packed);
        Ok(sections)
    }

    fn begin(&mut self, name: &str, line: u64, suits_index: bool, kind: &str) -> Result<()> {
        if !suits_index {
            let remedy = "index each kind by itself, or name one format with `input_format`";
            return Err(self.roster.error(
                line,
                format!(
                    "this is {kind}, unlike the input before it or the chosen alphabet; {remedy}"
                ),
            ));
        }
        self.roster.enter(name, line)
    }

    fn review_ended(&mut self) -> Result<()> {
        let Store::Residues(store) = &self.store else { return Ok(()) };
        let Some(alphabet) = store.packer().map(|packer| packer.alphabet()) else { return Ok(()) };
        while let Store::Residues(store) = &mut self.store
            && let Some(census) = store.ended.pop_front()
        {
            self.review(self.reviewed, census, alphabet)?;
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

    fn pairing(&self, alphabet: Alphabet) -> Result<Pairing> {
        match self.options.pairing {
            Some(Pairing::Revcomp) if !alphabet.is_nucleic() => Err(self.roster.error(
                0,
                format!(
                    "`pairing(Revcomp)` needs DNA or RNA, and this is {alphabet}; drop it or, if \
                     this is DNA, pass `alphabet(Dna)`"
                ),
            )),
            Some(chosen) => Ok(chosen),
            None => Ok(if alphabet.is_nucleic() { Pairing::Revcomp } else { Pairing::Mirror }),
        }
    }
}

/// The name in a header that needs no tolerance: a mark, then ASCII up to a space or the end.
fn plain_name(header: &[u8]) -> Option<&str> {
    let [b'>' | b'@', rest @ ..] = header else { return None };
    let name = &rest[..memchr::memchr2(b' ', b'\t', rest).unwrap_or(rest.len())];
    // With no early exit this test is vectorised.
    let is_plain =
        name.iter().fold(!name.is_empty(), |is_plain, byte| is_plain & byte.is_ascii_graphic());
    str::from_utf8(name).ok().filter(|_| is_plain)
}

/// Lower case by way of upper case, which joins σ and ς. A mapping to several characters would
/// shift positions, and is left out.
fn fold_case(character: char) -> char {
    fn single(mut mapped: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if mapped.len() == 1 { mapped.next() } else { None }
    }
    let upper = single(character.to_uppercase()).unwrap_or(character);
    single(upper.to_lowercase()).unwrap_or(character)
}
