//! Reads other names for an index's sequences, from a table with one sequence's names on each line.

use std::collections::HashMap;

use crate::error::{Place, Result};
use crate::sequence::Catalog;
use crate::stream::fields::{self, Separator};
use crate::stream::{Source, decode_line, is_blank};

/// What the third column of UCSC's database table says.
const AUTHORITIES: [&str; 7] =
    ["assembly", "custom", "ensembl", "genbank", "ncbi", "refseq", "ucsc"];

/// What an alias stands for.
#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub sequence: u64,
    /// Another sequence that it stands for too, and the line that says so.
    pub rival: Option<(u64, u64)>,
}

pub(crate) struct AliasTable {
    file: String,
    meanings: HashMap<String, Meaning>,
}

impl AliasTable {
    pub fn read(catalog: &Catalog<'_>, source: Source) -> Result<Self> {
        let mut source = source.into_text("a table of names; export it as text")?;
        let mut table = Self { file: source.name().to_owned(), meanings: HashMap::new() };
        // UCSC's database table has a line for each alias, beside UCSC's own name.
        let mut by_ucsc_name: HashMap<String, usize> = HashMap::new();
        let mut groups: Vec<(u64, Vec<String>)> = Vec::new();
        loop {
            let number = source.line();
            let Some(line) = source.read_line()? else { break };
            let line = decode_line(line);
            if line.trim_start_matches(is_blank).starts_with('#') {
                continue;
            }
            let separator = ['\t', ',', ';'].into_iter().find(|&mark| line.contains(mark));
            let cells = fields::split(&line, Separator::new(separator.unwrap_or(' ')));
            match &cells[..] {
                [alias, own, source] if source.split(',').all(|one| AUTHORITIES.contains(&one)) => {
                    let at = *by_ucsc_name.entry(own.clone()).or_insert_with(|| {
                        groups.push((number, vec![own.clone()]));
                        groups.len() - 1
                    });
                    groups[at].1.push(alias.clone());
                }
                _ => table.add(catalog, number, names_in(cells))?,
            }
        }
        groups.into_iter().try_for_each(|(line, names)| table.add(catalog, line, names))?;
        Ok(table)
    }

    pub(super) fn get(&self, alias: &str) -> Option<Meaning> {
        self.meanings.get(alias).copied()
    }

    pub(super) fn place(&self, line: u64) -> Place {
        Place::line(&self.file, line)
    }

    fn add(&mut self, catalog: &Catalog<'_>, line: u64, names: Vec<String>) -> Result<()> {
        let (mut sequences, mut aliases) = (Vec::new(), Vec::new());
        for name in names {
            match catalog.find(&name)? {
                Some(record) if sequences.len() < 2 && !sequences.contains(&record.id) => {
                    sequences.push(record.id)
                }
                None if !["", ".", "-", "na", "NA", "n/a"].contains(&name.as_str()) => {
                    aliases.push(name)
                }
                _ => {}
            }
        }
        for (alias, sequence) in
            aliases.iter().flat_map(|alias| sequences.iter().map(move |&id| (alias, id)))
        {
            let meaning =
                self.meanings.entry(alias.clone()).or_insert(Meaning { sequence, rival: None });
            meaning.rival =
                meaning.rival.or((meaning.sequence != sequence).then_some((sequence, line)));
        }
        Ok(())
    }
}

/// Most cells of NCBI's assembly report are no names. A scaffold's molecule is its whole chromosome.
fn names_in(mut cells: Vec<String>) -> Vec<String> {
    if cells.len() < 8 || !matches!(cells[5].as_str(), "=" | "<>") {
        return cells;
    }
    let molecule = (cells[1] == "assembled-molecule").then_some(2);
    let columns = [0, 4, 6, 9].into_iter().chain(molecule);
    columns.filter_map(|at| cells.get_mut(at).map(std::mem::take)).collect()
}
