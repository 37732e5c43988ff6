//! Opening a 3D asset, or saying that this build can't.

pub(crate) use with_or_without::{Asset3d, links, open};

#[cfg(feature = "3d")]
mod with_or_without {
    pub(crate) use macf_afx::Asset3d;
    use macf_afx::{Files, Kind};
    use macf_format::{AssetKind, Error};

    fn kind_of(kind: &AssetKind) -> Kind {
        if *kind == AssetKind::Model { Kind::Model } else { Kind::Scene }
    }

    pub(crate) fn links(kind: &AssetKind, main: &[u8]) -> Vec<String> {
        kind_of(kind).links(main)
    }

    pub(crate) fn open(kind: &AssetKind, main: &[u8], files: Files<'_>, max_pixels: u64) -> Result<Asset3d, Error> {
        let fault =
            |fault: macf_afx::Error| if fault.is_limit() { Error::Limit } else { Error::Invalid }(fault.to_string());
        Asset3d::open(kind_of(kind), main, files, max_pixels).map_err(fault)
    }
}

#[cfg(not(feature = "3d"))]
mod with_or_without {
    use macf_draw::scene3d::{DrawList3d, Params3d};
    use macf_format::{AssetKind, Error};

    /// There is none, so the linker leaves out all that would draw one.
    pub(crate) enum Asset3d {}

    impl Asset3d {
        pub fn bytes(&self) -> usize {
            match *self {}
        }

        pub fn warnings(&self) -> &[String] {
            match *self {}
        }

        pub fn draw(&self, _: &Params3d, _: f32) -> (DrawList3d, f64) {
            match *self {}
        }
    }

    pub(crate) fn links(_: &AssetKind, _: &[u8]) -> Vec<String> {
        Vec::new()
    }

    pub(crate) fn open(_: &AssetKind, _: &[u8], _: &dyn Fn(&str) -> Option<Vec<u8>>, _: u64) -> Result<Asset3d, Error> {
        Err(Error::Invalid("this player was built without the `3d` feature".to_owned()))
    }
}
