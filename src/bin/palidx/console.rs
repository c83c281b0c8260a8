//! Everything but errors that goes to standard error: warnings, summaries and progress.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::report::escape;
use crate::spelling::respelled;

/// Work that ends sooner than this shows no bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(200);

/// What a progress bar counts.
#[derive(Clone, Copy)]
pub enum Measure {
    Bytes(Option<u64>),
    Share,
    Bases(Option<u64>),
    Regions,
    Files(u64),
}

#[derive(Clone)]
pub struct Console {
    quiet: bool,
    /// The one bar, hidden until it is started.
    bar: ProgressBar,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { quiet, bar: ProgressBar::hidden() }
    }

    pub fn warn(&self, message: &str) {
        self.say(&format!("warning: {}", respelled(message)));
    }

    pub fn say(&self, message: &str) {
        if !self.quiet {
            // Losing a remark is no reason to stop the work.
            let _ =
                self.bar.suspend(|| writeln!(io::stderr(), "{}", escape::for_terminal(message)));
        }
    }

    /// Starts the bar, if standard error is a terminal.
    pub fn progress(&self, activity: &'static str, measure: Measure) -> &ProgressBar {
        if self.quiet || !io::stderr().is_terminal() {
            return &self.bar;
        }
        let template = match measure {
            Measure::Bytes(Some(_)) => {
                "{msg} {wide_bar} {decimal_bytes}/{decimal_total_bytes} {elapsed}"
            }
            Measure::Bytes(None) => "{msg} {spinner} {decimal_bytes} {elapsed}",
            Measure::Share => "{msg} {wide_bar} {percent}% {elapsed}",
            Measure::Bases(Some(_)) => "{msg} {wide_bar} {human_pos}/{human_len} bases {elapsed}",
            Measure::Bases(None) => "{msg} {spinner} {human_pos} bases {elapsed}",
            Measure::Files(_) => "{msg} {wide_bar} {human_pos}/{human_len} files {elapsed}",
            Measure::Regions => "{msg} {spinner} {human_pos} regions done, {elapsed}",
        };
        self.bar.reset();
        self.bar
            .set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
        self.bar.set_message(activity);
        if let Measure::Bytes(Some(total)) | Measure::Bases(Some(total)) | Measure::Files(total) =
            measure
        {
            self.bar.set_length(total);
        }
        let bar = self.bar.downgrade();
        // Without this thread there is no bar, and the work goes on.
        let _ = std::thread::Builder::new().stack_size(1 << 17).spawn(move || {
            std::thread::sleep(PROGRESS_DELAY);
            if let Some(bar) = bar.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                // The bar's own ticker would panic if its thread could not start.
                while !bar.is_finished() && !bar.is_hidden() {
                    bar.tick();
                    std::thread::sleep(Duration::from_millis(100));
                }
            }
        });
        &self.bar
    }

    pub fn rename_progress(&self, activity: &'static str) {
        self.bar.set_message(activity);
    }

    /// Moves the bar on.
    pub fn advance(&self, done: u64) -> ControlFlow<()> {
        self.bar.inc(done);
        ControlFlow::Continue(())
    }

    /// Hides the bar while `write` runs, since it would tear rows that share its terminal.
    pub fn without_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    pub fn end_progress(&self) {
        self.bar.finish_and_clear();
        self.bar.set_draw_target(ProgressDrawTarget::hidden());
    }
}
