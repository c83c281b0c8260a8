//! The command line's names for the library's options.

/// A message in which the library's options are flags and commands.
pub fn respelled(message: &str) -> String {
    palidx::respell(message, |name, value| {
        let renamed = match (name, value) {
            ("Builder", _) => "`palidx build`",
            ("Destination::forced", _) => "--force",
            ("Index::read_regions", _) => "`palidx query -R`",
            ("Index::sequences", _) => "`palidx info --sequences`",
            ("SampleList", _) => "--list",
            ("long_alignments", _) => "--long",
            ("match_score", _) => "--match",
            ("mode", Some(mode)) => return format!("--{}", mode.to_lowercase()),
            ("numbering", Some("ZeroBased")) => "--zero-based",
            ("numbering", _) => "--one-based",
            ("on_strand", _) => "--stranded",
            (_, None) => return format!("--{}", name.replace('_', "-")),
            (_, Some(value)) => {
                return format!("--{} {}", name.replace('_', "-"), value.to_lowercase());
            }
        };
        renamed.to_owned()
    })
}
