//! The flags that choose how a report is written.

use qgimli_synth::request::{Report, TableFormat};

use crate::failure::Result;
use crate::output::print;
use crate::terminal::remark;

const LAYOUTS: [(&str, TableFormat); 5] = [
    ("table", TableFormat::Table),
    ("json", TableFormat::Json),
    ("csv", TableFormat::Csv),
    ("markdown", TableFormat::Markdown),
    ("latex", TableFormat::Latex),
];

#[derive(clap::Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Output")]
pub struct LayoutFlags {
    /// How to write the figures [default: table]
    #[arg(long, value_parser = LAYOUTS.map(|(name, _)| name))]
    format: Option<String>,
    /// Short for --format json
    #[arg(long)]
    json: bool,
    /// Short for --format csv
    #[arg(long)]
    csv: bool,
    /// Short for --format markdown
    #[arg(long)]
    markdown: bool,
    /// Short for --format latex
    #[arg(long)]
    latex: bool,
}

impl LayoutFlags {
    pub fn print(&self, report: Report) -> Result<()> {
        let shorthands = [false, self.json, self.csv, self.markdown, self.latex];
        let is_chosen =
            |&((name, _), is_given): &(_, bool)| is_given || self.format.as_deref() == Some(name);
        let chosen = LAYOUTS.into_iter().zip(shorthands).find(is_chosen);
        let layout = chosen.map_or(TableFormat::Table, |((_, layout), _)| layout);
        report.notes(layout).iter().for_each(|line| remark("note", line));
        let width =
            terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0.into());
        print(&report.within(width.unwrap_or(usize::MAX)).render(layout))
    }
}
