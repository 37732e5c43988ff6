/// One animation of a 3D asset.
#[derive(Clone, Debug, PartialEq)]
pub struct Animation {
    /// The `name` of a model's stream. A scene's has none.
    pub name: String,
    /// When it has played once.
    pub seconds: f64,
}
