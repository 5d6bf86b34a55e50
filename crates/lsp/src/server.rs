//! The protocol's life cycle, and the way from each message to what handles it.

use std::io::{self, Write};

use lsp_types::notification::{
    DidChangeConfiguration, DidChangeTextDocument, DidChangeWatchedFiles,
    DidChangeWorkspaceFolders, DidCloseTextDocument, DidOpenTextDocument, Initialized,
    Notification, PublishDiagnostics, ShowMessage,
};
use lsp_types::request::*;
use lsp_types::{MessageType, Uri, error_codes};
use pseudo::Dialect;
use pseudo_framing::Incoming;
use serde_json::{Value, from_value, json};

use crate::client::Client;
use crate::documents::{ANY_DIALECT, Documents};
use crate::settings::{SECTION, Settings};
use crate::uri::Spellings;
use crate::{Ending, features, layout, names};

const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
pub(crate) struct Server {
    pub(crate) client: Client,
    stage: Stage,
    documents: Documents,
    spellings: Spellings,
    outbox: Vec<Value>,
    /// The id of the latest request that the server has made, and of the latest for settings.
    last_request: u64,
    settings_request: Option<u64>,
}

type Answer = Result<Value, (i64, String)>;

impl Server {
    pub(crate) fn take(&mut self, incoming: Incoming) {
        let mut message = match incoming {
            Ok(message) => message,
            Err(reason) => return self.respond(&Value::Null, Err((PARSE_ERROR, reason))),
        };
        self.spellings.correct(&mut message);
        let params = message.get_mut("params").map(Value::take).unwrap_or_default();
        let id = message.get("id");
        let good_id = id.filter(|id| id.is_string() || id.is_number());
        match (message["method"].as_str(), good_id) {
            (Some(method), Some(id)) => {
                let answer = self.route(method, params);
                self.respond(id, answer);
            }
            (Some(method), _) if id.is_none() => self.take_notice(method, params),
            (None, _) if message.get("result").or(message.get("error")).is_some() => {
                let is_settings = self.settings_request.is_some_and(|it| message["id"] == it);
                if is_settings && self.stage == Stage::Serving {
                    self.configure(&message["result"][0]);
                }
            }
            _ => {
                let reason = "this is no request, response or notification".into();
                self.respond(good_id.unwrap_or(&Value::Null), Err((INVALID_REQUEST, reason)));
            }
        }
    }

    /// Publishes for every document that has changed since the last call.
    pub(crate) fn publish_diagnostics(&mut self) {
        if self.stage == Stage::Serving {
            for uri in self.documents.take_changed() {
                let params = features::diagnostics(&mut self.documents, &self.client, uri);
                self.notify(PublishDiagnostics::METHOD, json!(params));
            }
        }
    }

    pub(crate) fn send(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.outbox.drain(..).try_for_each(|mut message| {
            message["jsonrpc"] = "2.0".into();
            self.spellings.restore(&mut message);
            pseudo_framing::write(out, &message)
        })
    }

    pub(crate) fn ending(&self) -> Ending {
        if self.stage == Stage::ShutDown { Ending::ShutDown } else { Ending::Abrupt }
    }

    fn route(&mut self, method: &str, params: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Starting, Initialize::METHOD) => return self.initialize(params),
            (Stage::Starting, _) => {
                return Err((
                    error_codes::SERVER_NOT_INITIALIZED,
                    "`initialize` must come first".into(),
                ));
            }
            (Stage::ShutDown, _) | (_, Initialize::METHOD) => {
                return Err((INVALID_REQUEST, format!("it is too late for `{method}`")));
            }
            _ => {}
        }
        let (documents, client) = (&mut self.documents, &self.client);
        let invalid = |error: serde_json::Error| (INVALID_PARAMS, error.to_string());
        let refused = |reason| (error_codes::REQUEST_FAILED, reason);
        macro_rules! ask {
            ($handler:path $(, $client:ident)?) => {
                $handler(documents, $($client,)? from_value(params).map_err(invalid)?)
            };
        }
        Ok(match method {
            Shutdown::METHOD => {
                self.stage = Stage::ShutDown;
                Value::Null
            }
            HoverRequest::METHOD => json!(ask!(features::hover, client)),
            GotoDefinition::METHOD => json!(ask!(features::definition)),
            Completion::METHOD => json!(ask!(features::completion, client)),
            SignatureHelpRequest::METHOD => json!(ask!(features::signature, client)),
            CodeActionRequest::METHOD => json!(ask!(features::fixes, client)),
            DocumentSymbolRequest::METHOD => json!(ask!(features::symbols, client)),
            SemanticTokensFullRequest::METHOD => json!(ask!(features::tokens)),
            Formatting::METHOD => json!(ask!(layout::formatting)),
            OnTypeFormatting::METHOD => json!(ask!(layout::new_line)),
            FoldingRangeRequest::METHOD => json!(ask!(layout::folds, client)),
            DocumentHighlightRequest::METHOD => json!(ask!(names::highlights)),
            References::METHOD => json!(ask!(names::references)),
            PrepareRenameRequest::METHOD => json!(ask!(names::prepare_rename).map_err(refused)?),
            Rename::METHOD => {
                let (edit, caution) = ask!(names::rename).map_err(refused)?;
                caution.into_iter().for_each(|message| self.warn(message));
                json!(edit)
            }
            _ => return Err((METHOD_NOT_FOUND, format!("`{method}` is not supported"))),
        })
    }

    fn initialize(&mut self, params: Value) -> Answer {
        if !params["capabilities"].is_object() {
            return Err((INVALID_PARAMS, "`capabilities` is missing".into()));
        }
        self.stage = Stage::Serving;
        self.client.capabilities = params["capabilities"].clone();
        self.client.watch(params["processId"].as_u64().and_then(|id| id.try_into().ok()));
        let mut folders = uris_of(&params["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(from_value::<Uri>(params["rootUri"].clone()));
        }
        self.documents.change_folders(&folders, &[]);
        self.configure(&params["initializationOptions"]);
        Ok(json!({
            "capabilities": features::capabilities(&self.client),
            "serverInfo": { "name": "pseudo", "version": env!("CARGO_PKG_VERSION") },
        }))
    }

    /// A malformed notification is ignored, since the protocol has no reply to one.
    fn take_notice(&mut self, method: &str, params: Value) {
        let documents = &mut self.documents;
        match method {
            _ if self.stage != Stage::Serving => {}
            DidOpenTextDocument::METHOD => _ = from_value(params).map(|it| documents.open(it)),
            DidChangeTextDocument::METHOD => _ = from_value(params).map(|it| documents.change(it)),
            DidCloseTextDocument::METHOD => _ = from_value(params).map(|it| documents.close(it)),
            DidChangeWatchedFiles::METHOD => documents.outdate_importers(),
            DidChangeWorkspaceFolders::METHOD => {
                let event = &params["event"];
                documents.change_folders(&uris_of(&event["added"]), &uris_of(&event["removed"]));
            }
            DidChangeConfiguration::METHOD => {
                self.configure(&params["settings"][SECTION]);
                self.ask_for_settings();
            }
            Initialized::METHOD => {
                let extensions = Dialect::all().flat_map(Dialect::extensions);
                let extensions = Vec::from_iter(extensions.copied().chain(ANY_DIALECT));
                let glob = format!("**/*.{{{}}}", extensions.join(","));
                self.register(
                    DidChangeWatchedFiles::METHOD,
                    json!({ "watchers": [{ "globPattern": glob }] }),
                );
                self.register(DidChangeConfiguration::METHOD, json!({ "section": SECTION }));
                self.ask_for_settings();
            }
            _ => {}
        }
    }

    /// Asks for one of the workspace's notifications, whose method is also its capability's path.
    fn register(&mut self, method: &str, options: Value) {
        if self.client.can(&format!("{method}/dynamicRegistration")) {
            let registration =
                json!({ "id": method, "method": method, "registerOptions": options });
            self.request(RegisterCapability::METHOD, json!({ "registrations": [registration] }));
        }
    }

    fn ask_for_settings(&mut self) {
        if self.client.can(WorkspaceConfiguration::METHOD) {
            self.request(
                WorkspaceConfiguration::METHOD,
                json!({ "items": [{ "section": SECTION }] }),
            );
            self.settings_request = Some(self.last_request);
        }
    }

    fn configure(&mut self, section: &Value) {
        if section.is_object() {
            let (settings, complaints) = Settings::read(section);
            self.documents.configure(settings);
            complaints.into_iter().for_each(|message| self.warn(message));
        }
    }

    fn warn(&mut self, message: String) {
        self.notify(
            ShowMessage::METHOD,
            json!({ "type": MessageType::WARNING, "message": message }),
        );
    }

    fn respond(&mut self, id: &Value, answer: Answer) {
        self.outbox.push(match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err((code, message)) => {
                json!({ "id": id, "error": { "code": code, "message": message } })
            }
        });
    }

    fn request(&mut self, method: &str, params: Value) {
        self.last_request += 1;
        self.outbox.push(json!({ "id": self.last_request, "method": method, "params": params }));
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.outbox.push(json!({ "method": method, "params": params }));
    }
}

fn uris_of(folders: &Value) -> Vec<Uri> {
    let folders = folders.as_array().into_iter().flatten();
    folders.filter_map(|folder| folder["uri"].as_str()?.parse().ok()).collect()
}
