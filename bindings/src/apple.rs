//! The layer that Swift passes as an address.

use macf::{Gpu, MetalLayer, Player};
use macf_host::Surface;

pub(crate) struct Window(MetalLayer);

impl Window {
    #[expect(unsafe_code, reason = "an address from Swift")]
    pub fn from_handle(handle: i64) -> Option<Self> {
        // SAFETY: the package passes only the address of a CAMetalLayer, which it keeps alive during the call.
        unsafe { MetalLayer::retain(std::ptr::with_exposed_provenance_mut(handle as usize)) }.map(Self)
    }
}

impl Surface for Window {
    fn attach(&self, player: &mut Player, gpu: &Gpu, [width, height]: [u32; 2]) -> Result<(), macf::Error> {
        player.attach_metal_layer(gpu, self.0.clone(), width, height)
    }
}
