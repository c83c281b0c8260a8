//! Raw bytes: one sequence that is exactly the file.

use crate::error::Result;
use crate::input::collector::Collector;
use crate::sequence::Alphabet;
use crate::stream::Source;

pub fn read(source: &mut Source, collector: &mut Collector<'_>) -> Result<()> {
    collector.begin_symbols(source.stem_and_extension().0, Alphabet::Bytes)?;
    while let bytes @ [_, ..] = source.peek(1)? {
        let count = bytes.len();
        collector.push_symbols(bytes.iter().map(|&byte| char::from(byte)))?;
        source.advance(count);
    }
    collector.end_sequence()
}
