//! Lets each front end name an option as its own users write it.

/// What messages may advise.
const NAMES: &[&str] = &[
    "Builder",
    "Destination::forced",
    "Index::read_regions",
    "Index::sequences",
    "SampleList",
    "add_text",
    "alphabet",
    "circular",
    "columns",
    "downstream",
    "drop_gaps",
    "feature",
    "gap",
    "ignore_case",
    "input_format",
    "iupac",
    "long_alignments",
    "match_score",
    "max_mismatches",
    "max_spacer",
    "max_span",
    "min_arm",
    "min_identity",
    "min_score",
    "min_spacer",
    "mismatch",
    "mode",
    "numbering",
    "on_strand",
    "pairing",
    "regions_format",
    "rename_duplicates",
    "shuffles",
    "skip_empty",
    "skip_lowercase",
    "skip_missing",
    "skip_simple",
    "step",
    "upstream",
    "wobble",
];

/// Rewrites an error or a warning for a front end that has its own names for the options.
///
/// Messages name an option by the item that sets it, in backticks, and perhaps with a value.
/// `spell` is given the name and the value, and returns what to write in their place.
///
/// ```
/// let error = palidx::LongAlignOptions::new().min_arm(5).check().unwrap_err().to_string();
/// assert!(error.starts_with("`min_arm(5)` is under"));
///
/// let for_a_form = palidx::respell(&error, |name, value| format!("{name} = {}", value.unwrap_or("on")));
/// assert!(for_a_form.starts_with("min_arm = 5 is under"));
/// ```
pub fn respell(message: &str, spell: impl Fn(&str, Option<&str>) -> String) -> String {
    let (mut respelled, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once('`') {
        respelled.push_str(before);
        let known = after.split_once('`').and_then(|(item, after)| {
            let call = item.strip_suffix(')').and_then(|call| call.split_once('('));
            let (name, value) = call.map_or((item, None), |(name, value)| (name, Some(value)));
            NAMES.contains(&name).then(|| (spell(name, value), after))
        });
        let (text, after) = known.unwrap_or(("`".to_owned(), after));
        respelled.push_str(&text);
        rest = after;
    }
    respelled + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_backticks_stay_even_when_unpaired() {
        let message = "a`b.fa: run `xz -d`, or pass `gap` or `alphabet(Dna)`; `";
        let respelled = respell(message, |name, value| format!("<{name} {value:?}>"));
        assert_eq!(
            respelled,
            "a`b.fa: run `xz -d`, or pass <gap None> or <alphabet Some(\"Dna\")>; `"
        );
    }
}
