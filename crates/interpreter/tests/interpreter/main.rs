//! What the text and the findings cannot show. Those are tested in the crate `iso2022`.

mod promptness;
mod snapshot;
mod tables;
