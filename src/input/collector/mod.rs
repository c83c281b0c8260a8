//! Receives sequences from every reader: checks that they belong in one index, and passes
//! their symbols to a packer.

mod parts;
mod review;

pub(crate) use parts::Parts;

use super::options::BuildOptions;
use super::residue_store::ResidueStore;
use super::roster::{Roster, Warning};
use crate::archive::Sections;
use crate::error::{Error, Result, excerpt};
use crate::sequence::{
    Alphabet, Alteration, Alterations, CatalogBuilder, Meta, Pairing, SymbolPacker,
    is_alignment_gap,
};
use crate::stream::{decode_line, is_blank};

enum Store {
    Empty,
    Residues(ResidueStore),
    Symbols(SymbolPacker, Alphabet),
}

impl Store {
    fn end_sequence(&mut self) -> Result<()> {
        match self {
            Self::Residues(store) => store.end_sequence(),
            Self::Symbols(packer, _) => packer.end_sequence(),
            Self::Empty => Ok(()),
        }
    }
}

pub(crate) struct Collector<'p> {
    options: BuildOptions,
    pub roster: Roster,
    store: Store,
    /// How many sequences have had their letters checked against the alphabet.
    reviewed: usize,
    has_dropped_gaps: bool,
    has_folded_case: bool,
    is_in_sequence: bool,
    /// The number of the first sequence of an index that is being read. Its barriers come in lower case.
    index_start: Option<usize>,
    /// The pairing of the indexes that have been read.
    kept_pairing: Option<Pairing>,
    pub parts: Option<Parts<'p>>,
    /// How many sequences are in earlier parts.
    handed: usize,
}

impl Collector<'_> {
    pub fn new(options: BuildOptions) -> Self {
        Self {
            roster: Roster::new(options.rename_duplicates),
            options,
            store: Store::Empty,
            reviewed: 0,
            has_dropped_gaps: false,
            has_folded_case: false,
            is_in_sequence: false,
            index_start: None,
            kept_pairing: None,
            parts: None,
            handed: 0,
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

    /// Starts on the sequences of an index, which keep what its build did to them.
    pub fn begin_index(
        &mut self,
        alphabet: Alphabet,
        pairing: Pairing,
        alterations: &[Alteration],
    ) -> Result<()> {
        if self.options.skip_lowercase && !alterations.contains(&Alteration::SkipLowercase) {
            let problem = "this is an index, which keeps no lower case for `skip_lowercase`; drop \
                           the option, or give the sequence file";
            return Err(self.roster.error(0, problem.to_owned()));
        }
        if alphabet.is_nucleic() && self.options.pairing.is_none() {
            let before =
                self.kept_pairing.or((self.roster.count() > 0).then_some(Pairing::Revcomp));
            if before.is_some_and(|before| before != pairing) {
                let problem = format!(
                    "this index has {pairing} pairing, unlike the input before it; choose one with \
                     `pairing`"
                );
                return Err(self.roster.error(0, problem));
            }
            self.kept_pairing = Some(pairing);
        }
        self.has_folded_case |= alterations.contains(&Alteration::IgnoreCase);
        self.has_dropped_gaps |= alterations.contains(&Alteration::DropGaps);
        self.index_start = Some(self.roster.count());
        Ok(())
    }

    pub fn end_index(&mut self) -> Result<()> {
        self.index_start = None;
        if let Store::Residues(store) = &mut self.store {
            store.skip_lowercase(self.options.skip_lowercase);
        }
        self.roster.check_names()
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
        self.store.end_sequence()?;
        self.is_in_sequence = false;
        self.roster.leave()?;
        self.review_ended()
    }

    /// The sections that hold the sequences, or those of the last part.
    pub fn finish(mut self) -> Result<Sections> {
        if let Store::Residues(store) = &mut self.store {
            store.settle()?;
        }
        self.review_ended()?;
        if self.handed > 0 {
            return self.seal(self.part_catalog(self.roster.count())?);
        }
        self.roster.settle_names()?;
        let catalog = std::mem::take(&mut self.roster.catalog);
        self.seal(catalog)
    }

    /// Takes all that has been packed, which `catalog` describes.
    fn seal(&mut self, catalog: CatalogBuilder) -> Result<Sections> {
        let mut packed = Sections::default();
        let (alphabet, has_masked, planes) = match &mut self.store {
            Store::Empty => {
                return Err(Error::options(
                    "there is no sequence to index; check that the input has one",
                ));
            }
            Store::Residues(store) => {
                let packer = store.settle()?;
                let full = std::mem::replace(packer, packer.successor());
                (full.alphabet(), full.has_masked, full.finish(&mut packed)?)
            }
            Store::Symbols(packer, alphabet) => {
                let full = std::mem::replace(packer, SymbolPacker::new());
                (*alphabet, false, full.finish(&mut packed)?)
            }
        };
        let made = [
            has_masked.then_some(Alteration::SkipLowercase),
            self.has_folded_case.then_some(Alteration::IgnoreCase),
            self.has_dropped_gaps.then_some(Alteration::DropGaps),
        ];
        let (pairing, mut sections) = (self.pairing(alphabet)?, Sections::default());
        let (symbols, sequences) = (catalog.symbols(), catalog.len());
        Meta { alphabet, pairing, planes, symbols, sequences }.put(&mut sections);
        Alterations::put(made.into_iter().flatten(), &mut sections);
        catalog.finish(&mut sections)?;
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
        let name = self.roster.full_name(name, line)?;
        self.cut_if_due(&name)?;
        self.roster.enter(&name, line)?;
        self.is_in_sequence = true;
        Ok(())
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
            None if alphabet.is_nucleic() => Ok(self.kept_pairing.unwrap_or(Pairing::Revcomp)),
            None => Ok(Pairing::Mirror),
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
