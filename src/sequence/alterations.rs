//! Which reading options made the index differ from its input.

use std::fmt;

use crate::archive::{Array, Checked, Sections, Shelf};
use crate::error::Result;

const SECTION: &str = "alterations";

/// A [build option](crate::BuildOptions) that changed what was indexed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alteration {
    /// Some lower-case residues pair with nothing.
    SkipLowercase = 1,
    /// Some characters are stored in lower case.
    IgnoreCase = 2,
    /// Some gap marks were left out.
    DropGaps = 4,
}

/// The option's name, such as `drop_gaps`.
impl fmt::Display for Alteration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::SkipLowercase => "skip_lowercase",
            Self::IgnoreCase => "ignore_case",
            Self::DropGaps => "drop_gaps",
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Alterations<'a>(Option<Array<'a, u64>>);

impl<'a> Alterations<'a> {
    /// With none, there is no section.
    pub fn put(made: impl Iterator<Item = Alteration>, sections: &mut Sections) {
        let bits = made.fold(0, |bits, alteration| bits | alteration as u64);
        if bits != 0 {
            sections.put_optional(SECTION, vec![bits]);
        }
    }

    pub fn open(shelf: &mut Shelf<'a>) -> Result<Self> {
        Ok(Self(shelf.has(SECTION).then(|| shelf.take(SECTION)).transpose()?))
    }

    pub fn list(&self) -> Checked<Vec<Alteration>> {
        let bits = self.0.map_or(Ok(0), |section| section.get(0))?;
        let all = [Alteration::SkipLowercase, Alteration::IgnoreCase, Alteration::DropGaps];
        Ok(all.into_iter().filter(|&alteration| bits & alteration as u64 != 0).collect())
    }
}
