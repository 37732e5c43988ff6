//! Warnings of what a glTF has and a comic can't hold.

const MAX_WARNINGS: usize = 50;

/// Each warning once, up to a limit.
#[derive(Default)]
pub(super) struct Unsupported {
    pub warnings: Vec<String>,
}

impl Unsupported {
    pub fn add(&mut self, warning: impl ToString) {
        let warning = warning.to_string();
        if self.warnings.contains(&warning) {
            return;
        }
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        } else if self.warnings.len() == MAX_WARNINGS {
            self.warnings.push("more is left out than is listed here".into());
        }
    }
}
