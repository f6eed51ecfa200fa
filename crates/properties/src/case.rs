//! Reading a fuzzer's input.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex};

use fastrand::Rng;
use iso2022::generate::Generator;
use iso2022::{Element, Label, OnError, Set, Target};

/// An input: a line such as `euc-jp` or `euc-jp;anything`, and then the stream.
///
/// Every choice follows from the first line alone, so that a fuzzer can change the stream and keep
/// the choices. A line that names no label stands for one at random.
pub struct Case<'a> {
    name: &'a [u8],
    pub rng: Rng,
    pub stream: &'a [u8],
}

impl<'a> Case<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        let mut parts = data.splitn(2, |&byte| byte == b'\n');
        let (line, stream) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        // FNV-1a, which unlike the standard library's hash will never change.
        let seed = line.iter().fold(0xCBF2_9CE4_8422_2325, |hash, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
        });
        let name = line.split(|&byte| byte == b';').next().unwrap_or_default();
        Self { name, rng: Rng::with_seed(seed), stream }
    }

    /// The label that is named, or else any label.
    pub fn label(&mut self) -> Label {
        self.named().unwrap_or_else(|| self.any_label())
    }

    pub fn any_label(&mut self) -> Label {
        let (profiles, sets) = &*LABELS;
        let labels = if self.one_in(8) { sets } else { profiles };
        self.choose(labels)
    }

    /// The one of `names` that is named, or else any of them.
    pub fn name_among(&mut self, names: &[&'static str]) -> &'static str {
        let named = names.iter().find(|name| name.as_bytes().eq_ignore_ascii_case(self.name));
        named.copied().unwrap_or_else(|| self.choose(names))
    }

    fn named(&self) -> Option<Label> {
        NAMES.get(&self.name.to_ascii_lowercase()).copied().cloned()
    }

    /// Such a label, now and then with other initial sets or on a terminal.
    pub fn varied_label(&mut self) -> Label {
        if let Some(label) = self.named() {
            return label;
        }
        let mut label = self.label();
        while self.one_in(4) {
            let (target, set) = (Target::G(self.choose(&Element::ALL)), self.choose(&SETS));
            label = label.clone().with_set(target, set).unwrap_or(label);
        }
        if self.one_in(8) { label.on_terminal() } else { label }
    }

    pub fn on_error(&mut self) -> OnError {
        self.choose(&[OnError::Replace, OnError::Skip, OnError::Escape])
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    pub fn choose<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize].clone()
    }
}

/// The label whose own name, in lower case, is `name`. Parsing it could take longer than the test.
pub fn known(name: &str) -> &'static Label {
    NAMES[name.as_bytes()]
}

/// The generator of `label`, which is made once.
pub fn generator(label: &Label) -> Option<Arc<Generator>> {
    static MADE: Mutex<BTreeMap<String, Option<Arc<Generator>>>> = Mutex::new(BTreeMap::new());
    let make = || Generator::new(label).ok().map(Arc::new);
    MADE.lock().unwrap().entry(label.to_string()).or_insert_with(make).clone()
}

static NAMES: LazyLock<BTreeMap<Vec<u8>, &Label>> = LazyLock::new(|| {
    let entry = |label: &'static Label| (label.to_string().to_lowercase().into(), label);
    LABELS.0.iter().chain(&LABELS.1).map(entry).collect()
});

static SETS: LazyLock<Vec<&Set>> = LazyLock::new(|| Set::all().collect());

/// Every label. Those that are no more than one set are many and alike, so they are kept apart.
static LABELS: LazyLock<(Vec<Label>, Vec<Label>)> = LazyLock::new(|| {
    let dicom = [
        r"dicom:\ISO 2022 IR 149",
        "dicom:GB18030",
        r"dicom-pn:ISO 2022 IR 13\ISO 2022 IR 87",
        r"dicom-text:ISO 2022 IR 100\ISO 2022 IR 87\ISO 2022 IR 144",
    ];
    let names = Label::all().map(|label| label.name).filter(|name| !name.ends_with(":VALUE"));
    let labels = names.chain(dicom.map(String::from)).map(|name| name.parse().unwrap());
    labels.partition(|label: &Label| !label.to_string().starts_with("iso-ir-"))
});
