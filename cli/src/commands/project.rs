use std::io;

use anyhow::{Context, Result};
use macf_format::Layout;
use macf_project::{Error, PackOptions, write_whole};

use crate::args::{self, Pack, Unpack};
use crate::input::open_project;
use crate::terminal::{Progress, list_problems};

pub fn pack(args: &Pack) -> Result<()> {
    let options = PackOptions { svg_scale: args.rasterise_svg.map(|scale| scale as f32), ..PackOptions::default() };
    let project = open_project(&args.dir, &options)?;
    let layout = match args.layout {
        args::Layout::Stream => Layout::Stream,
        args::Layout::Standard => Layout::Standard,
    };
    let written = write_whole(&args.output, |out, _| project.write(layout, out, &mut Progress::counter("packing")));
    written.with_context(|| args.output.display().to_string())
}

pub fn unpack(args: &Unpack) -> Result<()> {
    let comic = args.input.open_uncached()?;
    let archive = comic.complete_archive().with_context(|| args.input.name())?;
    let problems =
        match macf_project::unpack(&archive, &args.output, args.keep_damaged, &mut Progress::counter("unpacking")) {
            Err(Error::Format(damage @ macf_format::Error::Damaged(_))) if !args.keep_damaged => {
                anyhow::bail!("{}: {damage}; --keep-damaged writes it all the same", args.input.name())
            }
            Err(Error::Format(error)) => return Err(error).context(args.input.name()),
            other => other?,
        };
    let _ = list_problems(&mut io::stderr(), &problems);
    Ok(())
}
