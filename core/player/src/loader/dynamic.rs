//! Content that changes with time. Today that is 3D assets, which a build may leave out.

use macf_draw::scene3d::{DrawList3d, Params3d};

/// An asset that is opened once, and then says what it shows at any local time.
pub(crate) trait DynamicContent: Send {
    /// The memory that it takes, on the CPU and the GPU together.
    fn bytes(&self) -> usize;

    /// What was skipped or is doubtful in it.
    fn warnings(&self) -> &[String];

    /// What it shows in a picture with that width over height, and for how many seconds of its clock that stays valid.
    fn frame_at(&self, params: &Params3d, aspect: f32) -> (DrawList3d, f64);
}

/// Returns the bytes of a file that an asset links to.
type LinkedFiles<'a> = &'a dyn Fn(&str) -> Option<Vec<u8>>;

pub(super) use formats::{links, open};

#[cfg(feature = "3d")]
mod formats {
    use macf_afx::{Asset3d, Kind};
    use macf_format::{AssetKind, Error};

    use super::{DrawList3d, DynamicContent, LinkedFiles, Params3d};

    impl DynamicContent for Asset3d {
        fn bytes(&self) -> usize {
            // The GPU gets a copy of its meshes and textures.
            Asset3d::bytes(self).max(1) * 2
        }

        fn warnings(&self) -> &[String] {
            Asset3d::warnings(self)
        }

        fn frame_at(&self, params: &Params3d, aspect: f32) -> (DrawList3d, f64) {
            self.draw(params, aspect)
        }
    }

    fn kind_of(kind: &AssetKind) -> Kind {
        if *kind == AssetKind::Model { Kind::Model } else { Kind::Scene }
    }

    /// The links in an asset's main file.
    pub fn links(kind: &AssetKind, main: &[u8]) -> Vec<String> {
        kind_of(kind).links(main)
    }

    pub fn open(
        kind: &AssetKind,
        main: &[u8],
        files: LinkedFiles<'_>,
        max_pixels: u64,
    ) -> Result<Box<dyn DynamicContent>, Error> {
        match Asset3d::open(kind_of(kind), main, files, max_pixels) {
            Ok(asset) => Ok(Box::new(asset)),
            Err(error) if error.is_limit() => Err(Error::Limit(error.to_string())),
            Err(error) => Err(Error::Invalid(error.to_string())),
        }
    }
}

#[cfg(not(feature = "3d"))]
mod formats {
    use macf_format::{AssetKind, Error};

    use super::{DynamicContent, LinkedFiles};

    pub fn links(_: &AssetKind, _: &[u8]) -> Vec<String> {
        Vec::new()
    }

    pub fn open(_: &AssetKind, _: &[u8], _: LinkedFiles<'_>, _: u64) -> Result<Box<dyn DynamicContent>, Error> {
        Err(Error::Invalid("this player was built without the `3d` feature".to_owned()))
    }
}
