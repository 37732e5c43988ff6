//! The errors that decide the exit status, or what is printed at the end.

/// A mistake in the call that only shows once the comic is open.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadCall(String);

/// A failure whose causes have been printed already.
#[derive(Debug, thiserror::Error)]
#[error("the comic has problems")]
pub struct Reported;

pub fn bad_call(message: impl ToString) -> anyhow::Error {
    BadCall(message.to_string()).into()
}
