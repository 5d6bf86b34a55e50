//! Makes a question's scheme, by running its model answer.

use std::collections::{BTreeSet, HashSet};

use pseudo::internal::{elaborate, with_harness};
use pseudo::{Compiler, Limits};
use pseudo_frontend::harness::{Fragment, Harness};
use pseudo_ir::Name;
use toml::Value;

use crate::answer::Answer;
use crate::environment::Environment;
use crate::expected::Expected;
use crate::judge::files;
use crate::judge::phrases::{Said, is_findable};
use crate::judge::results::{self, Taking};
use crate::marker::{Attempt, Marker};
use crate::question::{Question, WrittenCase, items, text_of};
use crate::refused::Refused;
use crate::scheme::{Case, Expectations, Names, Scheme, Setup, given_data};
use crate::verdict::{Failure, Verdict};

const MODEL: &str = "model";

impl Scheme {
    pub fn of_question(
        question: &Question,
        limits: Limits,
        environment: &dyn Environment,
    ) -> Result<Scheme, Refused> {
        let mut scheme = Scheme {
            title: question.title.clone(),
            text: question.text.clone(),
            dialect: Some(question.dialect),
            ..Scheme::default()
        };
        for written in &question.cases {
            let harness = harness(question, written);
            let setup =
                scheme.setups.iter().position(|setup| setup.harness == harness).unwrap_or_else(
                    || {
                        scheme.setups.push(Setup { harness, names: Names::default() });
                        scheme.setups.len() - 1
                    },
                );
            scheme.cases.push(case(written, setup)?);
        }
        scheme.study_names(question);
        match &question.model {
            Some(model) => scheme.learn_from(model, question, limits, environment)?,
            None => scheme.recall(question),
        }
        match scheme.cases.iter().find(|case| case.expects.is_empty()) {
            None => Ok(scheme),
            Some(Case { name, .. }) if question.model.is_none() => Err(Refused::new(format!(
                "case `{name}` expects nothing. Give it `values`, `says`, `output` or `writes`, or give the question a `model`."
            ))),
            Some(Case { name, .. }) => Err(Refused::new(format!(
                "case `{name}` expects nothing, because the model answer prints no result there and changes no file. \
                 If its answer is in words, give the case `says`. If it must print no value, give it `values = []`."
            ))),
        }
    }

    /// Finds which given variables hold data, and what the harness's own names are.
    fn study_names(&mut self, question: &Question) {
        let model = question.model.as_deref().unwrap_or_default();
        let elaborated = |harness: &Harness| {
            elaborate(
                &mut with_harness(Compiler::new(question.dialect), harness.clone()),
                MODEL,
                model,
            )
        };
        let mut data = BTreeSet::new();
        for setup in &mut self.setups {
            let elaborated = elaborated(&setup.harness);
            data.extend(given_data(&elaborated));
            setup.names = Names::of(&elaborated);
        }
        // A student's copy holds these names, so none may come from the model or a hidden case alone.
        let open = self.cases.iter().filter(|case| !case.is_hidden).map(|case| &case.statements);
        let known = words([&question.text, &question.starter].into_iter().chain(open));
        for setup in &mut self.setups {
            let Harness { given, calls, .. } = &setup.harness;
            let own = words(given.iter().chain(calls).map(|fragment| &fragment.text));
            let is_own = |name: &Name| own.contains(&name.to_lowercase());
            setup.names.called.retain(|name| is_own(name) || known.contains(&name.to_lowercase()));
            setup.harness.protected = data.iter().filter(|it| is_own(it)).cloned().collect();
            // If the model answer fills a given variable too, then that is part of the task.
            if setup.harness.calls.is_empty() {
                let filled = elaborated(&setup.harness).harness.test_data;
                setup
                    .harness
                    .protected
                    .retain(|name| !filled.iter().any(|it| it.text.eq_ignore_ascii_case(name)));
            }
        }
    }

    /// Fills in what the cases leave unsaid, and then holds the model answer to all of them.
    fn learn_from(
        &mut self,
        model: &str,
        question: &Question,
        limits: Limits,
        environment: &dyn Environment,
    ) -> Result<(), Refused> {
        let is_open: Vec<bool> = self
            .cases
            .iter()
            .map(|case| !case.expects.needs_transcript() && case.expects.output.is_none())
            .collect();
        let marker = Marker { scheme: self, limits, environment };
        let answer = Answer::of_text(self, environment, MODEL, model, question.dialect);
        let attempts: Vec<_> = self
            .cases
            .iter()
            .map(|case| marker.attempt(&answer, case, true).map_err(|failure| stops(case, failure)))
            .collect::<Result<_, _>>()?;
        let transcripts = || attempts.iter().filter_map(|attempt| attempt.transcript.as_ref());

        let has_results =
            transcripts().any(|it| !results::of_model(it, Taking::Results).is_empty());
        let wordings: HashSet<Vec<&str>> = transcripts().map(results::chosen_wording).collect();
        let has_files = self
            .cases
            .iter()
            .zip(&attempts)
            .any(|(case, attempt)| !files::changed(case, &attempt.ran).is_empty());
        let only_passes_on = !has_results && !has_files && wordings.iter().all(Vec::is_empty);
        let taking = if only_passes_on { Taking::Everything } else { Taking::Results };

        for ((case, Attempt { ran, transcript, .. }), &is_open) in
            self.cases.iter_mut().zip(&attempts).zip(&is_open)
        {
            let changed = files::changed(case, ran);
            case.expects.writes.get_or_insert(changed);
            let Some(transcript) = transcript else { continue };
            if is_open {
                let values = results::of_model(transcript, taking);
                case.expects.values =
                    (!values.is_empty() || results::has_returned(transcript)).then_some(values);
            }
        }
        self.find_contraries(&attempts);
        let has_words = self
            .cases
            .iter()
            .any(|case| !case.expects.says.is_empty() || case.expects.output.is_some());
        let worded: HashSet<&&str> = wordings.iter().flatten().collect();
        if let Some(example) = worded
            .iter()
            .filter(|it| {
                is_findable(it) && !has_words && !wordings.iter().all(|all| all.contains(it))
            })
            .min()
        {
            self.warnings.push(format!(
                "The model answer says `{}` in only some cases, and wording is not checked. If it matters, use `says`.",
                example.trim()
            ));
        }

        let marker = Marker { scheme: self, limits, environment };
        let results = marker.judge_all(&answer, attempts.into_iter().map(Ok).collect());
        let failed = self.cases.iter().zip(results).find(|(_, result)| !result.verdict.is_pass());
        if let Some((case, result)) = failed {
            return Err(fails(case, &result.verdict));
        }
        let expected: HashSet<_> = self.cases.iter().map(Case::expected).collect();
        if expected.len() == 1 {
            self.warnings.push(
                "Every case expects the same, so an answer that always gives it has full marks."
                    .to_owned(),
            );
        }
        Ok(())
    }

    /// Finds, for each case, what the others must say and the model answer does not say there.
    fn find_contraries(&mut self, attempts: &[Attempt]) {
        for (at, attempt) in attempts.iter().enumerate() {
            let Case { expects, is_hidden, .. } = &self.cases[at];
            let transcript = attempt.transcript.as_ref().filter(|_| expects.needs_transcript());
            let Some(said) = transcript.map(Said::by) else { continue };
            let (own, is_hidden) = (expects.says.concat(), *is_hidden);
            let mut contrary = BTreeSet::new();
            for other in &mut self.cases {
                let unsaid =
                    other.expects.says.iter().filter(|any| !any.iter().any(|it| said.has(it)));
                let unsaid =
                    Vec::from_iter(unsaid.flatten().filter(|it| !own.contains(it)).cloned());
                if is_hidden || !other.is_hidden {
                    contrary.extend(unsaid);
                } else if !unsaid.is_empty() {
                    other.expects.contrary_in.push((at, unsaid));
                }
            }
            self.cases[at].expects.contrary = contrary.into_iter().collect();
        }
    }
}

impl Expectations {
    fn is_empty(&self) -> bool {
        !self.needs_transcript()
            && self.output.is_none()
            && self.writes.as_ref().is_none_or(|files| files.is_empty())
    }
}

/// The words of some texts, in lower case.
fn words<'a>(texts: impl Iterator<Item = &'a String>) -> HashSet<String> {
    let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.map(str::to_lowercase).collect()
}

/// The model answer does not finish a case.
fn stops(case: &Case, failure: Failure) -> Refused {
    let refused = fails(case, &Verdict::from(&failure));
    match failure {
        Failure::Failed(error) | Failure::Limit(error) => {
            Refused { diagnostics: vec![error], ..refused }
        }
        Failure::Rejected(diagnostics) => Refused { diagnostics, ..refused },
        Failure::Unreadable(_) => refused,
    }
}

fn fails(case: &Case, verdict: &Verdict) -> Refused {
    let mut reason = format!("the model answer fails case `{}`", case.name);
    if let ([], Some(summary)) = (verdict.diagnostics(), verdict.summary()) {
        reason += &format!(". {summary}.");
        if summary.contains("no value") || summary.contains("in words") {
            reason += " Text that is written in the program is wording, which `says` checks.";
        }
    }
    Refused::new(reason)
}

fn harness(question: &Question, case: &WrittenCase) -> Harness {
    let fragment = |(name, text): (&str, &String)| {
        (!text.trim().is_empty()).then(|| Fragment { name: name.to_owned(), text: text.clone() })
    };
    let given = [("given", &question.given), ("the case's given", &case.given)];
    Harness {
        given: given.into_iter().filter_map(fragment).collect(),
        calls: case.call.iter().filter_map(|call| fragment(("the case's call", call))).collect(),
        protected: Vec::new(),
    }
}

fn case(written: &WrittenCase, setup: usize) -> Result<Case, Refused> {
    let texts = |value: &Value| Vec::from_iter(items(value).into_iter().map(text_of));
    let says: Vec<Vec<String>> = match &written.says {
        Some(Value::Array(all)) => all.iter().map(texts).collect(),
        other => other.iter().map(texts).collect(),
    };
    let never_says: Vec<String> = written.never_says.iter().flat_map(texts).collect();
    if says.iter().any(Vec::is_empty)
        || !says.iter().flatten().chain(&never_says).all(|phrase| is_findable(phrase))
    {
        return Err(Refused::new(format!(
            "case `{}` has a phrase with no word in it. For punctuation, use `output`.",
            written.name
        )));
    }
    let lines = written
        .input
        .iter()
        .flat_map(texts)
        .map(|line| line.strip_suffix('\n').unwrap_or(&line).to_owned() + "\n");
    let writes = written
        .writes
        .clone()
        .map(|files| files.into_iter().map(|(name, text)| (name, text.into_bytes())).collect());
    let statements = [written.given.trim(), written.call.as_deref().unwrap_or_default().trim()];
    Ok(Case {
        name: written.name.clone(),
        marks: written.marks.unwrap_or(1).into(),
        is_hidden: written.hidden,
        setup,
        statements: statements.join("\n").trim().to_owned(),
        input: String::from_iter(lines).into_bytes(),
        files: written.files.clone(),
        expects: Expectations {
            values: written
                .values
                .as_ref()
                .map(|values| items(values).into_iter().map(Expected::written).collect()),
            says,
            never_says,
            output: written.output.clone(),
            writes,
            ..Expectations::default()
        },
    })
}
