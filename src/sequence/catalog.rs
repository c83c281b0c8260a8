//! The names and places of the sequences. Finding one, by name or by position, parses nothing and
//! takes no longer among ten million than among ten.

use bytemuck::{Pod, Zeroable};

use super::name_table::{FREE, NameTable, hash, probes, slot_count};
use super::{MAX_SYMBOLS, Meta, Text};
use crate::archive::{Array, Checked, Sections, Shelf};
use crate::error::{Error, Result};
use crate::memory::reserve;
use crate::span::Span;

const STARTS: &str = "catalog.starts";
const NAMES: &str = "catalog.names";
const SLOTS: &str = "catalog.slots";
const SAMPLES: &str = "catalog.samples";
const GROUPS: &str = "catalog.groups";
/// The sequence at every this-many positions is stored, which bounds the search between two.
const POSITIONS_PER_SAMPLE: u64 = 1 << 16;

/// What ends the name of a sample in that of its sequence, as in PanSN.
pub(crate) const SAMPLE_MARK: char = '#';

/// The part of a name that all the sequences of its sample share.
pub(crate) fn sample_of(name: &[u8]) -> &[u8] {
    &name[..memchr::memchr(SAMPLE_MARK as u8, name).unwrap_or(name.len())]
}

/// Where a sequence and its name begin. Both end where the next entry's begin.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Start {
    position: u64,
    name: u64,
}

/// One sequence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub id: u64,
    pub name: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Catalog<'a> {
    extent: u64,
    starts: Array<'a, Start>,
    names: Array<'a, u8>,
    slots: Array<'a, u32>,
    samples: Array<'a, u32>,
    /// The last sequence of each sample, if some sample has several.
    groups: Option<Array<'a, u32>>,
}

impl<'a> Catalog<'a> {
    pub fn open(shelf: &mut Shelf<'a>, meta: &Meta) -> Result<Self> {
        let (starts, slots) = (shelf.take(STARTS)?, shelf.take(SLOTS)?);
        starts.ensure(
            starts.len() == meta.sequences + 1,
            "its length does not match the number of sequences",
        )?;
        slots.ensure(
            slots.len() == slot_count(meta.sequences),
            "its length does not match the number of sequences",
        )?;
        Ok(Self {
            extent: meta.extent(),
            starts,
            names: shelf.take(NAMES)?,
            slots,
            samples: shelf.take(SAMPLES)?,
            groups: shelf.has(GROUPS).then(|| shelf.take(GROUPS)).transpose()?,
        })
    }

    pub fn len(&self) -> u64 {
        self.starts.len() - 1
    }

    pub fn get(&self, id: u64) -> Checked<Record<'a>> {
        let (start, next) = (self.starts.get(id)?, self.starts.get(id + 1)?);
        let in_order = start.position < next.position
            && next.position <= self.extent
            && start.name < next.name;
        self.starts.ensure(in_order, "its entries are out of order")?;
        let name = str::from_utf8(self.names.slice(start.name, next.name - start.name)?);
        let name = name.map_err(|_| self.names.senseless("a name is not UTF-8"))?;
        Ok(Record { id, name, span: Span::new(start.position, next.position - 1) })
    }

    pub fn find(&self, name: &str) -> Checked<Option<Record<'a>>> {
        for slot in probes(hash(name.as_bytes()), self.slots.len()) {
            let entry = self.slots.get(slot)?;
            if entry == FREE {
                return Ok(None);
            }
            let record = self.get(u64::from(entry) - 1)?;
            if record.name == name {
                return Ok(Some(record));
            }
        }
        Err(self.slots.senseless("it has no free slot"))
    }

    /// The sequence that holds all of `span`.
    pub fn holding(&self, span: Span) -> Checked<Record<'a>> {
        let first = u64::from(self.samples.get(span.start / POSITIONS_PER_SAMPLE)?);
        let end = self.len().min(first + POSITIONS_PER_SAMPLE);
        let next =
            self.starts.partition_point(first + 1, end, |start| start.position <= span.start)?;
        let record = self.get(next - 1)?;
        self.starts
            .ensure(record.span.intersect(span) == span, "a palindrome lies in no one sequence")?;
        Ok(record)
    }

    /// The first and the last sequence of the sample of this number, given the number of its first.
    pub fn sample(&self, number: u64, first: u64) -> Checked<[Record<'a>; 2]> {
        let first = self.get(first)?;
        let (mut last, sample) = (first, sample_of(first.name.as_bytes()));
        if let Some(groups) = self.groups {
            last = self.get(groups.get(number)?.into())?;
        }
        while self.groups.is_none()
            && last.id + 1 < self.len()
            && let next = self.get(last.id + 1)?
            && sample_of(next.name.as_bytes()) == sample
        {
            last = next;
        }
        let in_order = first.id <= last.id
            && first.id <= first.span.start
            && first.span.start + (last.id - first.id) <= last.span.end;
        self.starts.ensure(in_order, "a sample's sequences are out of order")?;
        Ok([first, last])
    }

    /// Checks the entries, and returns the sections as a writer would lay them out.
    pub fn rebuild(&self, text: &Text<'_>) -> Result<Sections> {
        let mut builder = CatalogBuilder::default();
        for id in 0..self.len() {
            let record = self.get(id)?;
            text.ensure_barriers(Span::new(record.span.end, record.span.end + 1))?;
            builder.begin(record.name)?;
            builder.lengthen(record.span.len())?;
        }
        self.names.ensure(builder.settle()?.is_none(), "two sequences have one name")?;
        self.starts
            .ensure(builder.symbols + builder.len() == self.extent, "its lengths do not add up")?;
        let mut sections = Sections::default();
        // Earlier releases wrote none.
        if self.groups.is_some() {
            sections.put_optional(GROUPS, builder.groups()?);
        }
        builder.put_required(&mut sections);
        Ok(sections)
    }
}

#[derive(Default)]
pub(crate) struct CatalogBuilder {
    starts: Vec<Start>,
    names: Vec<u8>,
    table: NameTable,
    symbols: u64,
    /// The symbols that are in other indexes, and so do not count towards the limit.
    elsewhere: u64,
}

impl CatalogBuilder {
    pub fn len(&self) -> u64 {
        self.starts.len() as u64
    }

    pub fn symbols(&self) -> u64 {
        self.symbols
    }

    /// The symbols of sequence `id` and all after it.
    pub fn symbols_from(&self, id: usize) -> u64 {
        self.symbols + id as u64 - self.starts[id].position
    }

    pub fn restart_limit(&mut self) {
        self.elsewhere = self.symbols;
    }

    /// The number of the sequence with this name, among those that are settled.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.table.look_up(hash(name.as_bytes()), |id| self.name(id) == name.as_bytes()).ok()
    }

    pub fn name(&self, id: usize) -> &[u8] {
        name_of(&self.starts, &self.names, id)
    }

    pub fn length(&self, id: usize) -> u64 {
        let next = self.starts.get(id + 1).copied().unwrap_or(self.next_start());
        next.position - self.starts[id].position - 1
    }

    /// Starts a sequence. Whether its name is taken shows when the names are settled.
    pub fn begin(&mut self, name: &str) -> Result<()> {
        if self.len() == u64::from(u32::MAX) {
            return Err(Error::limit("an index holds at most 2^32 - 1 sequences; split the input"));
        }
        reserve(&mut self.starts, 2)?;
        reserve(&mut self.names, name.len())?;
        self.starts.push(self.next_start());
        self.names.extend_from_slice(name.as_bytes());
        Ok(())
    }

    /// Takes some bytes off the last name, which must not have been settled.
    pub fn shorten_name(&mut self, bytes: usize) {
        self.names.truncate(self.names.len() - bytes);
    }

    /// Enters the names so far, as must be done before the end. Gives the first two that are the same.
    pub fn settle(&mut self) -> Result<Option<[usize; 2]>> {
        self.table.settle(self.starts.len(), |id| name_of(&self.starts, &self.names, id))
    }

    /// Adds symbols to the last sequence.
    pub fn lengthen(&mut self, symbols: u64) -> Result<()> {
        self.symbols += symbols;
        if self.symbols - self.elsewhere > MAX_SYMBOLS {
            return Err(Error::limit("an index holds at most 2^40 symbols; split the input"));
        }
        Ok(())
    }

    pub fn finish(self, sections: &mut Sections) -> Result<()> {
        if memchr::memchr(SAMPLE_MARK as u8, &self.names).is_some()
            && let groups = self.groups()?
            && groups.len() < self.starts.len()
        {
            sections.put_optional(GROUPS, groups);
        }
        self.put_required(sections);
        Ok(())
    }

    fn groups(&self) -> Result<Vec<u32>> {
        let (count, mut groups) = (self.starts.len(), Vec::new());
        for id in 0..count {
            if id + 1 == count || sample_of(self.name(id)) != sample_of(self.name(id + 1)) {
                reserve(&mut groups, 1)?;
                groups.push(id as u32);
            }
        }
        Ok(groups)
    }

    fn put_required(mut self, sections: &mut Sections) {
        let end = self.next_start();
        let sequence_at =
            |position| self.starts.partition_point(|start| start.position <= position) as u32 - 1;
        let samples: Vec<u32> =
            (0..end.position).step_by(POSITIONS_PER_SAMPLE as usize).map(sequence_at).collect();
        self.starts.push(end);
        sections.put(STARTS, self.starts);
        sections.put(NAMES, self.names);
        sections.put(SLOTS, self.table.into_slots());
        sections.put(SAMPLES, samples);
    }

    fn next_start(&self) -> Start {
        Start { position: self.symbols + self.len(), name: self.names.len() as u64 }
    }
}

fn name_of<'a>(starts: &[Start], names: &'a [u8], id: usize) -> &'a [u8] {
    let end = starts.get(id + 1).map_or(names.len(), |next| next.name as usize);
    &names[starts[id].name as usize..end]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_past_the_symbol_limit_is_refused_by_name() {
        let mut builder = CatalogBuilder::default();
        builder.begin("huge").unwrap();
        builder.lengthen(MAX_SYMBOLS).unwrap();
        assert!(builder.lengthen(1).unwrap_err().to_string().contains("2^40"));
    }
}
