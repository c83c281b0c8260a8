//! The options that say how a sequence file is read.

use super::values::{ALPHABETS, INPUT_FORMATS, PAIRINGS, Unfit, Value};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::input::{BuildOptions, InputFormat};
use crate::sequence::{Alphabet, Alteration, Pairing};

/// Sets one of the options that say how a sequence file is read. Any other changes nothing.
pub fn set_reading(options: &mut BuildOptions, name: &str, value: Value<'_>) -> Result<(), Unfit> {
    match name {
        "pairing" => options.pairing = Some(value.choice(PAIRINGS)?),
        "alphabet" => options.alphabet = Some(value.choice(ALPHABETS)?),
        "input_format" => options.input_format = Some(value.choice(INPUT_FORMATS)?),
        "skip_lowercase" => options.skip_lowercase = value.switch()?,
        "ignore_case" => options.ignore_case = value.switch()?,
        "drop_gaps" => options.drop_gaps = value.switch()?,
        "rename_duplicates" => options.rename_duplicates = value.switch()?,
        "circular" => options.is_for_circles = value.switch()?,
        _ => {}
    }
    Ok(())
}

/// The format that they name, if it is `Text` or `Bytes`.
pub fn plain_format(options: &BuildOptions) -> Option<InputFormat> {
    options.input_format.filter(|format| matches!(format, InputFormat::Text | InputFormat::Bytes))
}

/// Fails if they contradict each other.
pub fn check_reading(options: &BuildOptions) -> Result<()> {
    let is_plain = plain_format(options).is_some();
    if is_plain && (options.alphabet.is_some() || options.skip_lowercase || options.drop_gaps) {
        return Err(Error::options(
            "`alphabet`, `skip_lowercase` and `drop_gaps` are for sequence formats; drop them, or pass \
             `input_format(Fasta)`",
        ));
    }
    if options.pairing == Some(Pairing::Revcomp)
        && (is_plain || options.alphabet == Some(Alphabet::Protein))
    {
        return Err(Error::options(
            "`pairing(Revcomp)` needs DNA or RNA; drop it, or read the input as DNA",
        ));
    }
    Ok(())
}

/// The first of them that does not describe `index`.
pub fn contradiction(options: &BuildOptions, index: &Index) -> Result<Option<&'static str>> {
    let (alterations, alphabet) = (index.alterations()?, index.alphabet());
    let lacks = |alteration: Alteration| !alterations.contains(&alteration);
    let is_plain = matches!(alphabet, Alphabet::Text | Alphabet::Bytes);
    let has_alphabet =
        |named: Alphabet| named == alphabet || named.is_nucleic() && alphabet.is_nucleic();
    let has_format = |format: InputFormat| match format {
        InputFormat::Text => alphabet == Alphabet::Text,
        InputFormat::Bytes => alphabet == Alphabet::Bytes,
        _ => !is_plain,
    };
    let options = [
        ("`pairing`", options.pairing.is_some_and(|pairing| pairing != index.pairing())),
        ("`alphabet`", !options.alphabet.is_none_or(has_alphabet)),
        ("`input_format`", !options.input_format.is_none_or(has_format)),
        ("`skip_lowercase`", options.skip_lowercase && lacks(Alteration::SkipLowercase)),
        ("`ignore_case`", options.ignore_case && is_plain && lacks(Alteration::IgnoreCase)),
        ("`drop_gaps`", options.drop_gaps && lacks(Alteration::DropGaps)),
    ];
    Ok(options.into_iter().find_map(|(option, contradicts)| contradicts.then_some(option)))
}
