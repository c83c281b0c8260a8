//! Every option of a search, by the name that its flag and its keyword share.

use super::columns::{self, Column, Table};
use super::search::{Kind, Search};
use super::selection::{Selection, Side};
use super::values::{MODES, REGIONS_FORMATS, Unfit, Value};
use crate::error::{Error, Result};
use crate::region::Numbering;
use crate::sequence::Pairing;

/// What a user asks, whatever the index.
pub struct Request {
    pub search: Search,
    pub(super) selection: Selection,
    pub keep_empty: bool,
    pub no_sequence: bool,
    /// The names of the columns, with commas between, if they were chosen.
    pub columns: Option<String>,
}

/// The options that an option needs, and those that it rules out.
pub fn rules(kind: Kind, option: &str) -> [&'static [&'static str]; 2] {
    match option {
        "regions_format" | "feature" | "zero_based" => [&["regions_file"], &[]],
        "one_based" => [&["regions_file"], &["zero_based"]],
        "step" => [&["window"], &[]],
        "per_sample" if kind == Kind::Query => {
            [&[], &["regions", "regions_file", "window", "per_sequence"]]
        }
        "per_sample" => [&[], &["regions", "regions_file", "window"]],
        "upstream" => [&[], &["downstream"]],
        "count" => [&[], &["k"]],
        "window" | "shuffles" if kind != Kind::Query => [&["count"], &[]],
        "seed" => [&["shuffles"], &[]],
        "maximal" => [&[], &["disjoint", "prefix", "suffix"]],
        "disjoint" => [&[], &["prefix", "suffix"]],
        "prefix" => [&[], &["suffix"]],
        "long" => [&[], &["max_span", "min_score", "match", "mismatch", "gap", "wobble"]],
        _ => [&[], &[]],
    }
}

impl Request {
    pub fn new(kind: Kind) -> Self {
        let selection = Selection { per_sequence: kind != Kind::Query, ..Selection::default() };
        Self {
            search: Search::new(kind),
            selection,
            keep_empty: false,
            no_sequence: false,
            columns: None,
        }
    }

    /// Sets an option. One that is not a search's changes nothing.
    pub fn set(&mut self, name: &str, value: Value<'_>) -> Result<(), Unfit> {
        let (selection, search) = (&mut self.selection, &mut self.search);
        let Search { find, exact, long, .. } = *search;
        match name {
            "regions_format" => selection.format = Some(value.choice(REGIONS_FORMATS)?),
            "feature" => selection.feature = Some(value.text()?.to_owned()),
            "one_based" => selection.numbering = value.switch()?.then_some(Numbering::OneBased),
            "zero_based" => selection.numbering = value.switch()?.then_some(Numbering::ZeroBased),
            "flank" => selection.flank = value.size()?,
            "stranded" => selection.stranded = value.switch()?,
            "circular" => selection.circular = value.switch()?,
            "skip_missing" => selection.skip_missing = value.switch()?,
            "per_sequence" => selection.per_sequence = value.switch()?,
            "per_sample" => selection.per_sample = value.switch()?,
            "upstream" | "downstream" => {
                let side = if name == "upstream" { Side::Upstream } else { Side::Downstream };
                (selection.side, selection.stranded) = (Some(side(value.positive()?)), true)
            }
            "window" => (search.window, selection.per_sequence) = (Some(value.positive()?), true),
            "step" => search.step = Some(value.positive()?),
            "count" => search.is_counting = value.switch()?,
            "shuffles" => search.shuffles = value.positive()?,
            "seed" => search.seed = Some(value.size()?),

            "k" => search.k = Some(value.limit()?),
            "mode" => search.mode = value.choice(MODES)?,
            "maximal" | "disjoint" | "prefix" | "suffix" => {
                search.mode = Value::Text(name).choice(MODES)?
            }
            "min_length" => search.min_length = value.size()?,
            "skip_simple" => {
                search.skip_simple = value.switch()?;
                (search.find, search.exact) = (find.skip_simple(true), exact.skip_simple(true));
                search.long = long.skip_simple(true);
            }
            "min_arm" => {
                let arm = value.size()?;
                (search.find, search.exact, search.long) =
                    (find.min_arm(arm), exact.min_arm(arm), long.min_arm(arm));
            }
            "min_spacer" => {
                let least = value.size()?;
                (search.find, search.exact) = (find.min_spacer(least), exact.min_spacer(least));
                search.long = long.min_spacer(least);
            }
            "max_spacer" if search.kind == Kind::Find => {
                search.find = find.max_spacer(value.size()?)
            }
            "max_spacer" => {
                let most = value.size_or_any()?;
                (search.exact, search.long) = (exact.max_spacer(most), long.max_spacer(most));
            }
            "max_mismatches" => search.find = find.max_mismatches(value.size()?),
            "wobble" => {
                (search.find, search.exact) = (find.wobble(value.switch()?), exact.wobble(true))
            }
            "iupac" => search.find = find.iupac(value.switch()?),
            "long" => search.is_long = value.switch()?,
            "max_span" => search.exact = exact.max_span(value.size()?),
            "min_score" => search.exact = exact.min_score(value.size()?),
            "match" => search.exact = exact.match_score(value.size()?),
            "mismatch" => search.exact = exact.mismatch(value.penalty()?),
            "gap" => search.exact = exact.gap(value.penalty()?),
            "min_identity" => {
                let least = value.percentage()?;
                (search.exact, search.long) = (exact.min_identity(least), long.min_identity(least));
            }

            "keep_empty" => self.keep_empty = value.switch()?,
            "no_sequence" => self.no_sequence = value.switch()?,
            "columns" => self.columns = Some(value.text()?.to_owned()),
            _ => {}
        }
        Ok(())
    }

    /// Checks what it can with no index. `given` are the names of the options that were set.
    pub fn check(&self, given: &[&str]) -> Result<()> {
        for name in given {
            let [needs, rules_out] = rules(self.search.kind, name);
            if let Some(other) = needs.iter().find(|other| !given.contains(other)) {
                return Err(Error::options(format!("{name} needs {other}; add that, or drop it")));
            }
            if let Some(other) = rules_out.iter().find(|other| given.contains(other)) {
                return Err(Error::options(format!(
                    "{other} does not apply with {name}; drop one"
                )));
            }
        }
        if self.columns.is_some() {
            self.columns()?;
        }
        self.search.count_options().check_windows()?;
        match (self.search.kind, self.search.is_long) {
            (Kind::Align, true) => self.search.long.check(),
            (Kind::Align, false) => self.search.exact.check(Pairing::Revcomp),
            _ => Ok(()),
        }
    }

    /// The columns of its table.
    pub fn columns(&self) -> Result<Vec<&'static Column>> {
        let table = Table::of(&self.search);
        let defaults = columns::by_default(table, !self.no_sequence, self.selection.stranded);
        match &self.columns {
            Some(names) => columns::chosen(table, names, defaults),
            None => Ok(defaults),
        }
    }

    pub fn is_circular(&self) -> bool {
        self.selection.circular
    }

    pub fn is_stranded(&self) -> bool {
        self.selection.stranded
    }
}
