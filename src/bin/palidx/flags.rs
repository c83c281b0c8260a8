//! Flags that are passed to the engine by name. It knows their values and their rules.

use std::marker::PhantomData;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use palidx::engine::{self, Kind, Request, Value};

#[derive(Clone, Copy)]
pub struct Flag {
    /// As in Python, with underscores.
    name: &'static str,
    /// What its value is called. A switch has none.
    value: &'static str,
    help: &'static str,
    short: Option<char>,
    /// Whether `-h` shows it, and not only `--help`.
    is_common: bool,
}

pub const fn flag(name: &'static str, value: &'static str, help: &'static str) -> Flag {
    Flag { name, value, help, short: None, is_common: false }
}

impl Flag {
    pub const fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    pub const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), is_common: true, ..self }
    }

    fn arg(self, heading: &'static str, kind: Kind) -> Arg {
        let Self { name, value, help, short, is_common } = self;
        let [needs, rules_out] = engine::rules(kind, name);
        let arg = Arg::new(name)
            .short(short)
            .help(help)
            .help_heading(heading)
            .hide_short_help(!is_common);
        let arg = if name.len() > 1 { arg.long(name.replace('_', "-")) } else { arg };
        let arg = needs
            .iter()
            .fold(arg.conflicts_with_all(rules_out), |arg, &needed| arg.requires(needed));
        let choices = engine::choices(name);
        let choice =
            |names: &&'static [&'static str]| PossibleValue::new(names[0]).aliases(&names[1..]);
        let check = move |text: &str| {
            Request::new(kind).set(name, Value::Text(text)).map(|()| text.to_owned())
        };
        match (value, choices.is_empty()) {
            ("", _) => arg.action(ArgAction::SetTrue),
            (_, true) => arg.value_name(value).allow_negative_numbers(true).value_parser(check),
            (_, false) => arg
                .value_name(value)
                .value_parser(PossibleValuesParser::new(choices.iter().map(choice))),
        }
    }
}

/// Some flags under their headings.
pub trait FlagTable: Sync {
    const KIND: Kind = Kind::Query;
    const FLAGS: &[(&str, &[Flag])];
}

/// Those of a table's flags that were given, with their values.
pub struct Flags<T>(Vec<(&'static str, Option<String>)>, PhantomData<T>);

impl<T> Flags<T> {
    pub fn given(&self) -> impl Iterator<Item = (&'static str, Value<'_>)> {
        self.0.iter().map(|(name, text)| (*name, text.as_deref().map_or(Value::On, Value::Text)))
    }

    pub fn has(&self, name: &str) -> bool {
        self.given().any(|(given, _)| given == name)
    }
}

impl<T: FlagTable> FromArgMatches for Flags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given =
            T::FLAGS.iter().flat_map(|&(_, flags)| flags).filter_map(|flag| match flag.value {
                "" => matches.get_flag(flag.name).then_some((flag.name, None)),
                _ => {
                    matches.get_one::<String>(flag.name).map(|text| (flag.name, Some(text.clone())))
                }
            });
        Ok(Self(given.collect(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl<T: FlagTable> Args for Flags<T> {
    fn augment_args(command: Command) -> Command {
        T::FLAGS.iter().fold(command, |command, &(heading, flags)| {
            command.args(flags.iter().map(|flag| flag.arg(heading, T::KIND)))
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
