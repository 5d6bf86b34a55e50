//! Lists between commas, as they are typed or pasted from a paper.

const DASHES: [char; 6] = ['-', '–', '—', '−', '‐', '‑'];
const DOUBLE_QUOTES: [char; 3] = ['"', '“', '”'];
const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];

/// The values of a list such as `3, –1, "Li, Wei"`, one for each read. A line's end is a comma too.
pub fn input_values(list: &str) -> Result<Vec<String>, String> {
    let mut values = Vec::new();
    for line in list.lines() {
        let mut rest = line.trim();
        while !rest.is_empty() {
            let (value, after) = first_value(rest)?;
            values.push(value);
            rest = after.trim_start();
        }
    }
    Ok(values)
}

/// A value, and what follows its comma.
fn first_value(list: &str) -> Result<(String, &str), String> {
    for quotes in [DOUBLE_QUOTES, SINGLE_QUOTES] {
        let Some(inside) = list.strip_prefix(quotes) else { continue };
        // Only a quote that ends the value closes it, so one inside needs no escape.
        for (at, quote) in inside.match_indices(quotes) {
            let after = inside[at + quote.len()..].trim_start();
            if let Some(after) = after.strip_prefix(',').or(after.is_empty().then_some("")) {
                return Ok((inside[..at].to_owned(), after));
            }
        }
        if quotes == DOUBLE_QUOTES {
            let list = pseudo_source::wording::brief(list);
            return Err(format!("`{list}` needs a closing quote, and then a comma or nothing"));
        }
    }
    let (value, after) = list.split_once(',').unwrap_or((list, ""));
    let is_numeral = |text: &&str| {
        text.starts_with(|it: char| it.is_ascii_digit() || it == '.') && text.parse::<f64>().is_ok()
    };
    let value = value.trim_end();
    let negated = value.strip_prefix(DASHES).map(str::trim_start).filter(is_numeral);
    Ok((negated.map_or(value.to_owned(), |numeral| format!("-{numeral}")), after))
}

/// Splits a list of headings at its commas, except those in `Grid[1, 2]`, `MID(S, I, 1)` or `','`.
pub fn watch_list(list: &str) -> Vec<String> {
    let (mut depth, mut quote) = (0, None);
    let parts = list.split(|character| {
        match (character, quote) {
            (_, Some(open)) => quote = quote.filter(|_| character != open),
            ('"' | '\'', None) => quote = Some(character),
            ('[' | '(', None) => depth += 1,
            (']' | ')', None) => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0 && quote.is_none()
    });
    parts.map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dash_is_a_minus_only_before_a_number() {
        let values = input_values("–1, − 2.5,-3, –, 4–5, \"–6\", –inf").unwrap();
        assert_eq!(values, ["-1", "-2.5", "-3", "–", "4–5", "–6", "–inf"]);
    }

    #[test]
    fn quotes_keep_commas_spaces_and_other_quotes() {
        let values =
            input_values(r#""Li, Wei", “ a ”, ',', "", "say "hi"", 'tis, O'Neil"#).unwrap();
        assert_eq!(values, ["Li, Wei", " a ", ",", "", "say \"hi\"", "'tis", "O'Neil"]);
        assert!(input_values("1, \"a, b").is_err());
    }

    #[test]
    fn a_list_may_wrap_and_end_with_a_comma() {
        assert_eq!(input_values("1,, 2,\r\n3\n\n4, ").unwrap(), ["1", "", "2", "3", "4"]);
        assert_eq!(input_values(" "), Ok(Vec::new()));
    }

    #[test]
    fn a_heading_may_have_commas_of_its_own() {
        let headings = watch_list("G[1, 2], MID(S, I, 1),C = ',', ");
        assert_eq!(headings, ["G[1, 2]", "MID(S, I, 1)", "C = ','"]);
    }
}
