//! Reading all of a comic, for the tools that check or rewrite it.

use std::collections::HashMap;

use super::Archive;
use super::scanner::List;
use crate::json::Part;
use crate::problem::suggest;
use crate::read::{Hint, TopLevel};
use crate::{Document, Error, Layout, Payload, Problem, ReadError};

/// A whole comic.
#[derive(Debug)]
pub struct ParsedDocument {
    /// What it says.
    pub document: Document,
    /// What is wrong in its values and addresses. [`check`](crate::check) finds the rest.
    pub problems: Vec<Problem>,
    /// Which way it is laid out.
    pub layout: Layout,
}

impl Archive {
    /// Scans the whole file, and reads everything but the data of its resources.
    pub fn read_all(&self) -> Result<ParsedDocument, ReadError> {
        let reader = self.reader();
        let TopLevel { mut document, movie_hints, file_hints } = self.top_level(&reader, |_| false)?;
        let [files, movies] = [List::Files, List::Movies].map(|list| self.scanner.lock().items(list).to_vec());
        for (index, part) in files.iter().enumerate() {
            document.files.push(self.read_resource(part, &reader, &format!("$.files[{index}]"))?.0);
        }
        let mut problems = reader.finish()?;
        for (index, part) in movies.iter().enumerate() {
            let (movie, found) = self.read_movie(part, &format!("$.movies[{index}]"))?;
            document.movies.push(movie);
            problems.extend(found);
        }

        let file_ids: Vec<&str> = document.files.iter().map(|file| file.id.as_str()).collect();
        let movie_ids: Vec<&str> = document.movies.iter().map(|movie| movie.id.as_str()).collect();
        for (hint, part) in matched(&movie_hints, &movie_ids, &movies) {
            problems.extend(part.and_then(|part| hint.staleness(&part.span)));
        }
        for (hint, part) in matched(&file_hints, &file_ids, &files) {
            problems.extend(match part {
                Some(part) => hint.staleness(&part.span),
                None => {
                    let mend = suggest(&hint.id, file_ids.iter().copied(), "remove this entry");
                    Some(Problem::warning(&hint.path, "4", format!("no resource has the id {:?}", hint.id), mend))
                }
            });
        }
        let files_come_first = files.first().zip(movies.first()).is_some_and(|(f, m)| f.span.start < m.span.start);
        Ok(ParsedDocument {
            document,
            problems,
            layout: if files_come_first { Layout::Standard } else { Layout::Stream },
        })
    }

    /// The item of `files` at that index. Its hash is not checked: see [`Payload::verify`].
    pub fn payload(&self, index: usize) -> Result<Payload, ReadError> {
        let mut scanner = self.scanner.lock();
        scanner.advance(&*self.source, |scanner| index < scanner.items(List::Files).len())?;
        let part = scanner.items(List::Files).get(index).cloned();
        drop(scanner);
        Ok(self.read_payload(&part.ok_or_else(|| Error::Invalid(format!("`files` has no item {index}")))?)?)
    }
}

/// Each hint with the first item that has its id.
fn matched<'a>(hints: &'a [Hint], ids: &[&'a str], parts: &'a [Part]) -> Vec<(&'a Hint, Option<&'a Part>)> {
    let by_id: HashMap<&str, &Part> = ids.iter().copied().zip(parts).rev().collect();
    hints.iter().map(|hint| (hint, by_id.get(hint.id.as_str()).copied())).collect()
}
