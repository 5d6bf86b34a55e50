// An editor's side of the protocol, talking to the built `pseudo lsp` over its standard streams.

import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";

import * as lsp from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";

const binary = process.env.PSEUDO ?? path.join(__dirname, "../../../target/debug/pseudo");

export class Editor {
  readonly server = spawn(binary, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  readonly exited = once(this.server, "exit");
  readonly connection = lsp.createProtocolConnection(this.server.stdout, this.server.stdin);
  private readonly waiting = new Map<string, (diagnostics: lsp.Diagnostic[]) => void>();

  constructor() {
    this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (news) => {
      this.waiting.get(news.uri)?.(news.diagnostics);
    });
    this.connection.listen();
  }

  async initialize(): Promise<lsp.ServerCapabilities> {
    const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } };
    const params = { processId: null, rootUri: null, capabilities: { textDocument: { codeAction } } };
    const { capabilities } = await this.connection.sendRequest(lsp.InitializeRequest.type, params);
    await this.connection.sendNotification(lsp.InitializedNotification.type, {});
    return capabilities;
  }

  /** The next diagnostics that are published for a document. */
  diagnostics(uri: string): Promise<lsp.Diagnostic[]> {
    return new Promise((resolve) => this.waiting.set(uri, resolve));
  }

  async open(uri: string, text: string, languageId = "plaintext"): Promise<Opened> {
    const published = this.diagnostics(uri);
    await this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument: { uri, languageId, version: 1, text },
    });
    return new Opened(TextDocument.create(uri, languageId, 1, text), await published);
  }

  async change(uri: string, text: string): Promise<lsp.Diagnostic[]> {
    const published = this.diagnostics(uri);
    await this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri, version: 2 },
      contentChanges: [{ text }],
    });
    return published;
  }

  /** Gives the server's exit code. */
  async leave(): Promise<unknown> {
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    await this.connection.sendNotification(lsp.ExitNotification.type);
    const [code] = await this.exited;
    this.connection.dispose();
    return code;
  }
}

/** Positions are worked out by the client library, so they check the server's. */
export class Opened {
  readonly textDocument: lsp.TextDocumentIdentifier;

  constructor(
    readonly document: TextDocument,
    readonly diagnostics: lsp.Diagnostic[],
  ) {
    this.textDocument = { uri: document.uri };
  }

  /** Just after the last place where the text has this part. */
  after(part: string): lsp.TextDocumentPositionParams {
    const offset = this.document.getText().lastIndexOf(part) + part.length;
    return { textDocument: this.textDocument, position: this.document.positionAt(offset) };
  }

  edited(edits: lsp.TextEdit[] | null | undefined): string {
    return TextDocument.applyEdits(this.document, edits ?? []);
  }
}
