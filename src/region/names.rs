//! Finds the sequence of a name or an alias, and suggests the names that a user may have meant.

use super::alias_table::AliasTable;
use super::request::Refusal;
use crate::archive::Checked;
use crate::error::{Error, Place, excerpt};
use crate::sequence::{Catalog, Record};

const MAX_SUGGESTIONS: usize = 3;
/// An error should be quick even among millions of reads.
const MAX_COMPARED: u64 = 100_000;

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub catalog: &'a Catalog<'a>,
    pub aliases: Option<&'a AliasTable>,
}

impl<'a> Names<'a> {
    /// An alias of two sequences counts, so that its row is read, and refused.
    pub(super) fn has(self, name: &str) -> Checked<bool> {
        Ok(self.catalog.find(name)?.is_some()
            || self.aliases.is_some_and(|aliases| aliases.get(name).is_some()))
    }

    pub(super) fn find(self, name: &str) -> Result<Option<Record<'a>>, Refusal> {
        let own = self.catalog.find(name)?;
        let Some(aliases) = self.aliases.filter(|_| own.is_none()) else { return Ok(own) };
        let Some(meaning) = aliases.get(name) else { return Ok(None) };
        let record = self.catalog.get(meaning.sequence)?;
        let Some((rival, line)) = meaning.rival else { return Ok(Some(record)) };
        Err(Refusal::Malformed(format!(
            "{:?} is an alias of both {:?} and {:?} ({}); use one of those names, or correct the aliases",
            excerpt(name),
            excerpt(record.name),
            excerpt(self.catalog.get(rival)?.name),
            aliases.place(line)
        )))
    }

    pub fn known(self, name: &str) -> Result<Record<'a>, Refusal> {
        self.find(name)?.ok_or_else(|| Refusal::UnknownName(name.to_owned()))
    }
}

pub(crate) fn unknown_sequence(catalog: &Catalog<'_>, name: &str, place: Option<Place>) -> Error {
    let name = excerpt(name);
    match nearest(catalog, &name).and_then(|nearest| Ok((nearest, catalog.get(0)?))) {
        Ok((nearest, first)) => Error::UnknownSequence {
            place,
            name,
            nearest,
            example: Some(excerpt(first.name)),
            is_file: false,
        },
        Err(damage) => damage.into(),
    }
}

fn nearest(catalog: &Catalog<'_>, name: &str) -> Checked<Vec<String>> {
    let wanted = essence(name);
    let mut ranked = Vec::new();
    for id in 0..catalog.len().min(MAX_COMPARED) {
        let other = catalog.get(id)?.name;
        let distance = strsim::levenshtein(&wanted, &essence(&excerpt(other)));
        if distance <= 1 + wanted.len() / 4 || catalog.len() <= MAX_SUGGESTIONS as u64 {
            ranked.push((distance, id, other));
        }
    }
    ranked.sort_unstable();
    let least = ranked.first().map_or(0, |&(distance, ..)| distance);
    let closest =
        ranked.into_iter().take_while(|&(distance, ..)| distance == least).take(MAX_SUGGESTIONS);
    Ok(closest.map(|(.., other)| excerpt(other)).collect())
}

/// A name without what differs between naming schemes: case, `chr`, a version, and `M` for `MT`.
fn essence(name: &str) -> String {
    let lower = name.to_lowercase();
    let bare = lower.strip_prefix("chr").unwrap_or(&lower);
    match bare.rsplit_once('.') {
        Some((accession, version)) if version.parse::<u8>().is_ok() => accession.to_owned(),
        _ if bare == "mt" => "m".to_owned(),
        _ => bare.to_owned(),
    }
}
