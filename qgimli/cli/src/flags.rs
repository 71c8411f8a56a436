//! Makes a subcommand's arguments from the generator's table of flags, and a request from them.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, Error};
use qgimli_synth::request::{Flag, Request, Takes, Task};

/// The flags of `Task::ALL[TASK]`.
pub struct Flags<const TASK: usize> {
    pub request: Request,
}

impl<const TASK: usize> clap::Args for Flags<TASK> {
    fn augment_args(command: Command) -> Command {
        command.args(Task::ALL[TASK].flags().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const TASK: usize> clap::FromArgMatches for Flags<TASK> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut request = Request::new(Task::ALL[TASK]);
        let is_given =
            |flag: &&Flag| matches.value_source(flag.name) == Some(ValueSource::CommandLine);
        for flag in Task::ALL[TASK].flags().filter(is_given) {
            for text in matches.get_raw(flag.name).into_iter().flatten() {
                request = request
                    .with(flag.name, text.display())
                    .map_err(|error| Error::raw(ErrorKind::InvalidValue, error))?;
            }
        }
        Ok(Self { request })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

fn argument(flag: &'static Flag) -> Arg {
    let argument = Arg::new(flag.name).long(flag.name).help(flag.help).help_heading(flag.heading);
    if let Takes::Switch = flag.takes {
        return argument.action(ArgAction::SetTrue);
    }
    // A negative number must reach the generator, which says what is allowed.
    argument
        .action(if flag.takes.repeats() { ArgAction::Append } else { ArgAction::Set })
        .value_name(flag.placeholder)
        .value_parser(Checked(flag))
        .allow_negative_numbers(true)
        .allow_hyphen_values(flag.placeholder.contains(','))
}

/// Checks a value as the generator will, and offers its choices to the help and to completion.
#[derive(Clone)]
struct Checked(&'static Flag);

impl TypedValueParser for Checked {
    type Value = ();

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, text: &OsStr) -> Result<(), Error> {
        let flag = self.0;
        StringValueParser::new()
            .try_map(move |text| flag.check(&text))
            .parse_ref(command, arg, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let (Takes::Name(choices) | Takes::Names(choices)) = self.0.takes else { return None };
        let value = |(name, help): (&'static str, &'static str)| match help {
            "" => PossibleValue::new(name),
            help => PossibleValue::new(name).help(help),
        };
        Some(Box::new(choices().into_iter().map(value)))
    }
}
