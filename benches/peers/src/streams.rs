//! The streams of offers: our own optimizers', or a folder of files.

use std::path::Path;

use pareto_archive::ParetoArchive;

use crate::optimizers::nsga2::Nsga2;
use crate::optimizers::smpso::Smpso;
use crate::optimizers::zdt::Zdt;
use crate::optimizers::{Optimizer, Setup};
use crate::{Point, Result};

pub struct Stream {
    pub name: String,
    pub offers: Vec<Point>,
}

/// NSGA-II and SMPSO on each ZDT problem, with seed 1.
pub fn generate(evaluations: usize) -> Result<Vec<Stream>> {
    let mut streams = Vec::new();
    for problem in Zdt::ALL {
        let setup = Setup { evaluations, ..Setup::standard(problem, 1) };
        let nsga2: &mut dyn Optimizer =
            &mut Nsga2::new(setup, Default::default(), Default::default());
        for (name, optimizer) in
            [("NSGA-II", nsga2), ("SMPSO", &mut Smpso::new(setup, Default::default()))]
        {
            let offers = optimizer.run(&mut ParetoArchive::new(100)?)?;
            streams.push(Stream { name: format!("{name} {}", problem.name()), offers });
        }
    }
    Ok(streams)
}

/// Every `.txt` file in a folder, in order of name.
pub fn read_folder(folder: &Path) -> Result<Vec<Stream>> {
    let entries =
        std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    paths.sort();
    if paths.is_empty() {
        return Err(format!("{} holds no .txt file", folder.display()).into());
    }
    let read = |path: &Path| {
        read_file(path).map_err(|error| format!("{}: {error}", path.display()).into())
    };
    paths.iter().map(|path| read(path)).collect()
}

fn read_file(path: &Path) -> Result<Stream> {
    let mut offers = Vec::new();
    for (line, number) in
        std::fs::read_to_string(path)?.trim_start_matches('\u{feff}').lines().zip(1..)
    {
        let cells =
            line.split_whitespace().map(|cell| cell.parse().ok().filter(|v: &f64| v.is_finite()));
        match cells.collect::<Vec<_>>()[..] {
            [] => {}
            [Some(x), Some(y)] => offers.push([x, y]),
            _ => {
                return Err(format!(
                    "line {number} is not two finite numbers with a space between"
                )
                .into());
            }
        }
    }
    if offers.is_empty() {
        return Err("it holds no offers".into());
    }
    Ok(Stream { name: path.file_stem().unwrap_or_default().display().to_string(), offers })
}
