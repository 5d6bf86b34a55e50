//! The protocol's life cycle, and the way from each message to what handles it.

use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as Notice,
    PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    Initialize, Request as Question, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{InitializeParams, InitializeResult, ServerInfo};
use serde_json::{Value, from_value, to_value};

use crate::documents::Documents;
use crate::{Ending, features, uri};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub(crate) struct Server {
    stage: Stage,
    documents: Documents,
}

type Answer = Result<Value, (ErrorCode, String)>;

impl Server {
    pub(crate) fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        match self.route(&method, params) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn route(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Starting, Initialize::METHOD) => {
                let answer = self.ask::<Initialize>(params, initialize)?;
                self.stage = Stage::Serving;
                Ok(answer)
            }
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Stage::ShutDown, _) | (_, Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, HoverRequest::METHOD) => self.ask::<HoverRequest>(params, features::hover),
            (_, GotoDefinition::METHOD) => self.ask::<GotoDefinition>(params, features::definition),
            (_, Completion::METHOD) => self.ask::<Completion>(params, features::completion),
            (_, CodeActionRequest::METHOD) => {
                self.ask::<CodeActionRequest>(params, features::fixes)
            }
            (_, Formatting::METHOD) => self.ask::<Formatting>(params, features::formatting),
            (_, DocumentSymbolRequest::METHOD) => {
                self.ask::<DocumentSymbolRequest>(params, features::symbols)
            }
            (_, SemanticTokensFullRequest::METHOD) => {
                self.ask::<SemanticTokensFullRequest>(params, features::tokens)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    fn ask<Q: Question>(
        &mut self,
        params: Value,
        handler: fn(&mut Documents, Q::Params) -> Q::Result,
    ) -> Answer {
        let params = from_value(params).map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
        let result = handler(&mut self.documents, params);
        to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
    }

    pub(crate) fn take_notice(&mut self, Notification { method, params }: Notification) {
        let documents = &mut self.documents;
        // A notification has no answer in which to say that it was malformed.
        let _ = match method.as_str() {
            _ if self.stage != Stage::Serving => Ok(()),
            DidOpenTextDocument::METHOD => from_value(params).map(|it| documents.open(it)),
            DidChangeTextDocument::METHOD => from_value(params).map(|it| documents.change(it)),
            DidCloseTextDocument::METHOD => from_value(params).map(|it| documents.close(it)),
            _ => Ok(()),
        };
    }

    /// The diagnostics of every document that has changed since this was last asked.
    pub(crate) fn news(&mut self) -> Vec<Notification> {
        let changed = self.documents.take_changed().into_iter();
        let news = changed.map(|uri| features::diagnostics(&mut self.documents, uri));
        news.map(|params| Notification::new(PublishDiagnostics::METHOD.into(), params)).collect()
    }

    pub(crate) fn ending(&self) -> Ending {
        if self.stage == Stage::ShutDown { Ending::ShutDown } else { Ending::Abrupt }
    }
}

fn initialize(documents: &mut Documents, params: InitializeParams) -> InitializeResult {
    let folders = params.workspace_folders.into_iter().flatten();
    documents.folders =
        folders.filter_map(|it| uri::to_path(&it.uri)?.canonicalize().ok()).collect();
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities: features::capabilities(),
        server_info: Some(ServerInfo { name: "pseudo".into(), version }),
    }
}
