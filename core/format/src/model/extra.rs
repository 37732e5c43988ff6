/// Unknown keys with their values as JSON text, kept so that rewriting a comic loses nothing.
pub type Extra = Vec<(String, String)>;
