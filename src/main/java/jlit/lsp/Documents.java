package jlit.lsp;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import jlit.config.UsageError;
import jlit.document.Section;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CodeLens;
import org.eclipse.lsp4j.CodeLensParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** Takes the protocol's messages about documents to the loop, in the order in which they came. */
final class Documents implements TextDocumentService, WorkspaceService {
  /** A closed one stays while it has runs or results, since editors close a file to reload it. */
  private final Map<String, OpenDocument> open = new HashMap<>();

  private volatile @Nullable Backend backend;
  private volatile @Nullable Commands commands;

  void connect(Backend given) {
    commands = new Commands(given);
    backend = given;
  }

  private Backend backend() {
    Backend connected = backend;
    if (connected == null) {
      throw new ResponseErrorException(
          new ResponseError(
              ResponseErrorCode.ServerNotInitialized, "initialize must come first", null));
    }
    return connected;
  }

  private void with(String uri, Consumer<OpenDocument> work) {
    backend().later(() -> Optional.ofNullable(open.get(uri)).ifPresent(work));
  }

  private <T> CompletableFuture<Optional<T>> from(
      TextDocumentIdentifier id, Function<OpenDocument, Optional<T>> read) {
    return CompletableFuture.supplyAsync(
        () -> Optional.ofNullable(open.get(id.getUri())).flatMap(read), backend().loop());
  }

  private CompletableFuture<Optional<Snapshot>> snapshot(TextDocumentIdentifier id) {
    return from(id, document -> Optional.ofNullable(document.snapshot()));
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams given) {
    backend()
        .later(
            () -> {
              TextDocumentItem item = given.getTextDocument();
              open.values().removeIf(OpenDocument::isForgettable);
              OpenDocument known = open.get(item.getUri());
              if (known == null) {
                open.put(item.getUri(), new OpenDocument(new Buffer(item), backend()));
              } else {
                known.reopen(item);
              }
              requireNonNull(open.get(item.getUri())).changed();
            });
  }

  @Override
  public void didChange(DidChangeTextDocumentParams given) {
    with(
        given.getTextDocument().getUri(),
        document -> {
          document.buffer.change(given);
          document.changed();
        });
  }

  @Override
  public void didSave(DidSaveTextDocumentParams given) {
    with(given.getTextDocument().getUri(), OpenDocument::changed);
  }

  @Override
  public void didClose(DidCloseTextDocumentParams given) {
    with(
        given.getTextDocument().getUri(),
        document -> {
          document.close();
          open.values().removeIf(OpenDocument::isForgettable);
        });
  }

  @Override
  public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams given) {
    // An editor that asks for one kind, as it does on saving, would run what it gets unasked.
    boolean filtered =
        given.getContext() != null
            && given.getContext().getOnly() != null
            && !given.getContext().getOnly().isEmpty();
    return from(given.getTextDocument(), OpenDocument::menu)
        .thenApply(
            menu ->
                menu.filter(any -> !filtered).stream()
                    .flatMap(each -> each.actionsAt(given.getRange().getStart().getLine()).stream())
                    .map(Either::<Command, CodeAction>forLeft)
                    .toList());
  }

  @Override
  public CompletableFuture<List<? extends CodeLens>> codeLens(CodeLensParams given) {
    return from(given.getTextDocument(), OpenDocument::menu)
        .thenApply(menu -> menu.map(Menu::lenses).orElse(List.of()));
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams given) {
    return snapshot(given.getTextDocument())
        .thenApplyAsync(
            now ->
                Either.forLeft(
                    now.map(text -> new Lookups(backend(), text, given.getPosition()).complete())
                        .orElse(List.of())),
            backend().workers());
  }

  @Override
  public CompletableFuture<Hover> hover(HoverParams given) {
    return snapshot(given.getTextDocument())
        .thenApplyAsync(
            now ->
                now.map(text -> new Lookups(backend(), text, given.getPosition()).hover())
                    .orElse(null),
            backend().workers());
  }

  @Override
  public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
      DocumentSymbolParams given) {
    return snapshot(given.getTextDocument())
        .thenApply(
            now ->
                now.stream()
                    .flatMap(
                        text ->
                            text.document().sections().stream()
                                .map(section -> symbol(text, section)))
                    .toList());
  }

  @SuppressWarnings("deprecation") // The flat form is all that some editors read.
  private Either<SymbolInformation, DocumentSymbol> symbol(Snapshot now, Section section) {
    String name =
        (section.number()
                + " "
                + section.code().className()
                + ": "
                + section.code().text().strip().lines().findFirst().orElse(""))
            .strip();
    Range range = Positions.lines(now.lines(), section.line(), section.lastLine());
    return backend().editor().nestsSymbols()
        ? Either.forRight(
            new DocumentSymbol(
                name,
                SymbolKind.Function,
                range,
                Positions.lines(now.lines(), section.line(), section.line())))
        : Either.forLeft(
            new SymbolInformation(name, SymbolKind.Function, new Location(now.uri(), range)));
  }

  @Override
  public CompletableFuture<Object> executeCommand(ExecuteCommandParams given) {
    return CompletableFuture.supplyAsync(
        () -> {
          Action action = Action.of(given.getCommand());
          List<Object> arguments = Objects.requireNonNullElse(given.getArguments(), List.of());
          OpenDocument document =
              !arguments.isEmpty() && arguments.get(0) instanceof JsonPrimitive uri
                  ? open.get(uri.getAsString())
                  : null;
          if (action == null || document == null) {
            throw new UsageError(
                action == null
                    ? "unknown command " + given.getCommand()
                    : action.id + " takes the URI of an open document, and a line");
          }
          requireNonNull(commands)
              .execute(
                  action,
                  document,
                  document
                      .buffer
                      .since(document.buffer.revisionOf(number(arguments, 2, Integer.MAX_VALUE)))
                      .applyAsInt(number(arguments, 1, 0)));
          return null;
        },
        backend().loop());
  }

  private static int number(List<Object> arguments, int index, int otherwise) {
    return index < arguments.size()
            && arguments.get(index) instanceof JsonPrimitive value
            && value.isNumber()
        ? value.getAsInt()
        : otherwise;
  }

  /** The tasks of all documents. Call it on the loop. */
  List<Task> tasks() {
    return open.values().stream().flatMap(document -> document.tasks.stream()).toList();
  }

  void cancel(String token) {
    backend()
        .later(
            () ->
                requireNonNull(commands)
                    .cancel(tasks().stream().filter(task -> task.token.equals(token)).toList()));
  }

  @Override
  public void didChangeConfiguration(DidChangeConfigurationParams given) {}

  @Override
  public void didChangeWatchedFiles(DidChangeWatchedFilesParams given) {}
}
