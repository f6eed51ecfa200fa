//! Other documents in the same charsets, to show whether a gain carries over. Do not tune on them.

use anyhow::Result;

use super::{Recipe, code, dense, documents, level3, within};
use crate::packages::Packages;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe { stem: "ja-guides", charset: "iso-2022-jp", make: |p, to| code(&japanese(p)?, to) },
    Recipe {
        stem: "ja-dense",
        charset: "iso-2022-jp",
        make: |p, to| code(&dense(&japanese(p)?), to),
    },
    Recipe {
        stem: "ja-guides",
        charset: "euc-jp",
        make: |p, to| code(&within(&japanese(p)?, "iso-2022-jp")?, to),
    },
    Recipe {
        stem: "ko-faq",
        charset: "iso-2022-kr",
        make: |p, to| code(&faq(p, "debian-faq-ko", "ko")?.replace('®', ""), to),
    },
    Recipe {
        stem: "zh-manuals",
        charset: "iso-2022-cn",
        make: |p, to| {
            code(&within(&documents::manuals(p, &["manpages-zh"], "zh_CN")?, "gb2312")?, to)
        },
    },
    Recipe {
        stem: "ru-manuals",
        charset: "iso-8859-5",
        make: |p, to| code(&documents::manuals(p, &["manpages-ru"], "ru")?, to),
    },
    Recipe {
        stem: "en-faq",
        charset: "iso-2022-jp",
        make: |p, to| code(&within(&faq(p, "debian-faq", "en")?, "ascii")?, to),
    },
    Recipe {
        stem: "de-faq",
        charset: "iso646-de",
        make: |p, to| code(&faq(p, "debian-faq-de", "de")?, to),
    },
    Recipe {
        stem: "mixed",
        charset: "iso-4873-3",
        make: |p, _| {
            let greek = documents::manuals(p, &["manpages-el"], "el")?;
            level3::interleave([
                faq(p, "debian-faq-de", "de")?,
                faq(p, "debian-faq-ru", "ru")?,
                greek,
            ])
        },
    },
];

/// The Debian FAQ and the New Maintainers' Guide.
fn japanese(packages: &Packages) -> Result<String> {
    let path = "doc/maint-guide-ja/maint-guide.ja.txt.gz";
    let guide = documents::text(packages, "maint-guide-ja", path, "utf-8")?;
    Ok(faq(packages, "debian-faq-ja", "ja")? + &documents::with_plain_spaces(&guide))
}

fn faq(packages: &Packages, package: &'static str, language: &str) -> Result<String> {
    let path = format!("doc/debian/FAQ/debian-faq.{language}.txt.gz");
    Ok(documents::with_plain_spaces(&documents::text(packages, package, &path, "utf-8")?))
}
