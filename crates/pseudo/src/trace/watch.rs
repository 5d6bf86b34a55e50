//! The names that a trace table is asked to keep to.

/// With no names, everything is watched.
#[derive(Clone, Debug)]
pub(super) struct Watch {
    ignores_case: bool,
    names: Vec<Watched>,
}

#[derive(Clone, Debug)]
struct Watched {
    as_given: String,
    plain: String,
    is_seen: bool,
}

impl Watch {
    pub(super) fn new(ignores_case: bool) -> Watch {
        Watch { ignores_case, names: Vec::new() }
    }

    pub(super) fn add(&mut self, name: String) {
        self.names.push(Watched { plain: self.plain(&name), as_given: name, is_seen: false });
    }

    pub(super) fn is_everything(&self) -> bool {
        self.names.is_empty()
    }

    /// Whether a place, by any of its spellings, is watched or holds a part that is.
    pub(super) fn overlaps(&self, spellings: &[String]) -> bool {
        let overlaps = |place: String| {
            self.names.iter().any(|it| is_within(&place, &it.plain) || is_within(&it.plain, &place))
        };
        self.is_everything() || spellings.iter().map(|place| self.plain(place)).any(overlaps)
    }

    /// Whether a place is watched, or is a part of one that is. That name has then been seen.
    pub(super) fn admits(&mut self, spellings: &[String]) -> bool {
        let mut is_watched = self.is_everything();
        for place in spellings {
            let place = self.plain(place);
            for name in self.names.iter_mut().filter(|name| is_within(&place, &name.plain)) {
                (name.is_seen, is_watched) = (true, true);
            }
        }
        is_watched
    }

    pub(super) fn unseen(&self) -> impl Iterator<Item = &str> {
        self.names.iter().filter(|name| !name.is_seen).map(|name| name.as_given.as_str())
    }

    fn plain(&self, name: &str) -> String {
        let name = name.replace(' ', "");
        if self.ignores_case { name.to_lowercase() } else { name }
    }
}

fn is_within(part: &str, whole: &str) -> bool {
    part.strip_prefix(whole).is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '.']))
}
