//! ComicInfo.xml, which describes a CBZ.

use macf_format::Direction;

use crate::Error;
use crate::bundle::Bundle;
use crate::draft::{Head, distinct};

pub(crate) fn read(name: &str, bundle: &mut Bundle, head: &mut Head) -> Result<(), Error> {
    let text = bundle.read_text(name)?;
    let document = macf_picture::parse_xml(&text).map_err(Error::at(name))?;
    let field = |tag: &str| {
        let element =
            document.root_element().children().find(|node| node.tag_name().name().eq_ignore_ascii_case(tag))?;
        // The schema's way to say "unknown" is -1.
        element.text().map(str::trim).filter(|text| !matches!(*text, "" | "-1"))
    };
    let first = |tags: &[&str]| tags.iter().find_map(|tag| field(tag)).unwrap_or_default().to_owned();
    let list = |tags: &[&str]| {
        let items = tags.iter().filter_map(|tag| field(tag)).flat_map(|line| line.split(',')).map(str::trim);
        distinct(items.filter(|item| !item.is_empty()).map(str::to_owned))
    };
    let mut titles: Vec<&str> = ["Series", "Title"].into_iter().filter_map(field).collect();
    titles.dedup();
    if !titles.is_empty() {
        head.name = titles.join(": ");
    }
    head.volume = first(&["Number", "Volume"]);
    head.volume_count = first(&["Count"]);
    head.description = first(&["Summary"]);
    head.language = first(&["LanguageISO"]);
    head.keyword = list(&["Genre", "Tags"]);
    head.author = list(&["Writer", "Penciller", "Inker", "Colorist", "Letterer", "CoverArtist"]);
    head.producer = list(&["Editor", "Translator"]);
    head.publisher = ["Publisher", "Imprint"].into_iter().filter_map(field).map(str::to_owned).collect();
    let number = |(tag, max): (&str, u32)| field(tag)?.parse().ok().filter(|number| (1..=max).contains(number));
    let parts = [("Year", 9999), ("Month", 12), ("Day", 31)].into_iter().map_while(number);
    head.publish_date = parts.map(|part| format!("{part:02}")).collect::<Vec<_>>().join("-");
    head.date.clone_from(&head.publish_date);
    if first(&["Manga"]).eq_ignore_ascii_case("YesAndRightToLeft") {
        head.direction = Some(Direction::RightToLeft);
    } else if first(&["Format"]).eq_ignore_ascii_case("Webtoon") {
        head.direction = Some(Direction::TopToBottom);
    }
    Ok(())
}
