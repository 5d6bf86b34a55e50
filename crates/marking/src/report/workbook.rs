//! The marks as an Excel workbook. Every text is written as a string, so none can be a formula.

use pseudo::internal::clipped;
use rust_xlsxwriter::utility::cell_range;
use rust_xlsxwriter::{Format, FormatAlign, Formula, Workbook, XlsxError};

use crate::marks::Marks;

impl Marks<'_> {
    /// A total is a sum of its row, so it follows a mark that the teacher types over `review`.
    pub(super) fn to_workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let text = |text: &str| clipped(text, 2000).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        let heading = Format::new().set_bold().set_text_wrap().set_align(FormatAlign::Top);
        let centred = Format::new().set_align(FormatAlign::Center);
        let lost = centred.clone().set_background_color(0xFBE3E0);
        let waiting = centred.clone().set_background_color(0xFFF1C2);
        let cases =
            u16::try_from(self.scheme.cases.len()).map_err(|_| XlsxError::RowColumnLimitError)?;

        let mut workbook = Workbook::new();
        let sheet = workbook
            .add_worksheet()
            .set_name("Marks")?
            .set_freeze_panes(1, 1)?
            .set_landscape()
            .set_print_fit_to_pages(1, 0);
        // Room for a long name to wrap, which not every spreadsheet makes for itself.
        sheet.set_row_height(0, 45)?;
        let widest = self.submissions.iter().map(|marked| marked.student.chars().count()).max();
        let first = [
            ("Student".to_owned(), widest.unwrap_or(0).clamp(10, 40) as u8 + 2),
            (format!("Marks (of {})", self.scheme.total()), 14),
        ];
        let titles =
            self.scheme.cases.iter().map(|case| (format!("{} ({})", case.name, case.marks), 14));
        let last = [("First problem", 60), ("Notes", 50), ("File", 50)]
            .map(|(title, width)| (title.to_owned(), width));
        for ((title, width), column) in
            first.into_iter().chain(titles).chain(last).zip(0..=u16::MAX)
        {
            let is_number = (1..cases.saturating_add(2)).contains(&column);
            let format = if is_number {
                heading.clone().set_align(FormatAlign::Center)
            } else {
                heading.clone()
            };
            sheet
                .write_string_with_format(0, column, text(&title), &format)?
                .set_column_width(column, width)?;
        }
        for (marked, row) in self.submissions.iter().zip(1..) {
            sheet.write_string(row, 0, text(&marked.student))?;
            let sum = Formula::new(format!("SUM({})", cell_range(row, 2, row, cases + 1)));
            sheet.write_formula_with_format(
                row,
                1,
                sum.set_result(self.earned(marked).to_string()),
                &centred.clone().set_bold(),
            )?;
            for ((case, result), column) in self.results(marked).zip(2..) {
                match &result.verdict {
                    verdict if verdict.is_pass() => {
                        sheet.write_number_with_format(row, column, case.marks, &centred)?
                    }
                    verdict if verdict.is_review() => {
                        sheet.write_string_with_format(row, column, verdict.name(), &waiting)?
                    }
                    _ => sheet.write_number_with_format(row, column, 0, &lost)?,
                };
            }
            for (remark, column) in [&marked.first_problem(), &marked.notes.join(" "), &marked.file]
                .into_iter()
                .zip(cases + 2..)
            {
                sheet.write_string(row, column, text(remark))?;
            }
        }
        workbook.save_to_buffer()
    }
}
