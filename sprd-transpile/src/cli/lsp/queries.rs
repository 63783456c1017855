//! The requests that only ask about a file.

use lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, CompletionList, DocumentHighlight,
    DocumentHighlightKind, Hover, InlayHint, Location, MarkupContent, MarkupKind, Position, Range,
    SymbolInformation, SymbolKind, TextEdit,
};
use sprd_runtime::cell::Marker;
use sprd_tools::answers::navigation::{self, Role};
use sprd_tools::answers::{completion, ecosl, hints, hover};
use sprd_tools::format;

use super::file::{Content, File};

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn hover(file: &File, position: Position) -> Option<Hover> {
    let offset = file.offset(position);
    let hover = match &file.content {
        Content::Spreadsheet(document) => hover::hover(document, offset),
        Content::Ecosl(text) => ecosl::hover(text, offset),
    }?;
    Some(Hover { contents: markdown(hover.markdown).into(), range: Some(file.range(&hover.span)) })
}

pub fn completion(file: &File, position: Position) -> Option<CompletionList> {
    let offset = file.offset(position);
    let (completions, kind) = match &file.content {
        Content::Spreadsheet(document) => {
            (completion::completions(document, offset), CompletionItemKind::Variable)
        }
        Content::Ecosl(text) => (ecosl::completions(text, offset), CompletionItemKind::Function),
    };
    let items = completions.into_iter().map(|completion| CompletionItem {
        filter_text: Some(completion.label.clone()),
        label: completion.label,
        kind: Some(kind),
        detail: Some(completion.detail),
        documentation: completion.markdown.map(|text| markdown(text).into()),
        text_edit: Some(file.text_edit(completion.replacement).into()),
        ..CompletionItem::default()
    });
    // The list depends on what has been typed, so the editor is to ask again.
    Some(CompletionList {
        is_incomplete: true,
        items: items.collect(),
        ..CompletionList::default()
    })
}

pub fn inlay_hints(file: &File, range: Range) -> Option<Vec<InlayHint>> {
    let hints =
        hints::hints(file.document()?, file.span(range)).into_iter().map(|hint| InlayHint {
            position: file.position(hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        });
    Some(hints.collect())
}

pub fn definition(file: &File, position: Position) -> Option<Vec<Location>> {
    let mentions = navigation::definitions(file.document()?, file.offset(position));
    Some(mentions.iter().map(|mention| file.location(&mention.span)).collect())
}

pub fn references(file: &File, position: Position, with_definition: bool) -> Option<Vec<Location>> {
    let mut mentions = navigation::references(file.document()?, file.offset(position));
    mentions.retain(|mention| with_definition || mention.role != Role::Definition);
    Some(mentions.iter().map(|mention| file.location(&mention.span)).collect())
}

pub fn highlights(file: &File, position: Position) -> Option<Vec<DocumentHighlight>> {
    let mentions = navigation::references(file.document()?, file.offset(position));
    let highlights = mentions.iter().map(|mention| {
        let kind = match mention.role {
            Role::Definition => DocumentHighlightKind::Text,
            Role::Read => DocumentHighlightKind::Read,
            Role::Write => DocumentHighlightKind::Write,
        };
        DocumentHighlight { range: file.range(&mention.span), kind: Some(kind) }
    });
    Some(highlights.collect())
}

pub fn symbols(file: &File) -> Option<Vec<SymbolInformation>> {
    let symbols = navigation::symbols(file.document()?).into_iter().map(|symbol| {
        let kind = match symbol.marker {
            Marker::Value => SymbolKind::Variable,
            Marker::Set | Marker::Formula => SymbolKind::Function,
            Marker::Input => SymbolKind::Event,
        };
        let base =
            BaseSymbolInformation { name: symbol.name, kind, tags: None, container_name: None };
        SymbolInformation::new(None, file.location(&symbol.span), base)
    });
    Some(symbols.collect())
}

pub fn formatting(file: &File) -> Option<Vec<TextEdit>> {
    Some(file.text_edits(format::format(file.document()?.tree())?))
}
