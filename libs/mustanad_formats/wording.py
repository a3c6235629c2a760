"""What the readers and writers say, by rule. An error rejects a record or a file; a warning or a notice never does."""

from mustanad_i18n import tr
from mustanad_marc.findings import Message

MESSAGES = {
    # The file as a whole
    "file-empty": Message("error", tr("The file holds no records."), tr("Export it again.")),
    "format-unknown": Message(
        "error",
        tr("The file is in no format that can be read."),
        tr(
            "Send ISO 2709, MARCXML, MARC-in-JSON, MarcEdit text, Aleph sequential, an ISIS export, or a table "
            "with a name column. For a bare list of names, set name_type."
        ),
    ),
    "format-office": Message(
        "error",
        tr("The file is an office document of a kind that is not read, or has a password."),
        tr("Save it as xlsx or CSV, without a password."),
    ),
    "format-archive": Message(
        "error", tr("The file is an archive of a kind that is not read."), tr("Pack it with zip or gzip.")
    ),
    "format-not-text": Message(
        "error",
        tr("The file is a document, a picture or a database, not records or a list."),
        tr("Export the records, or save the list as text, CSV or xlsx."),
    ),
    "archive-damaged": Message(
        "error", tr("The archive is damaged or cut short ({detail})."), tr("Download it again.")
    ),
    "dump-unknown": Message(
        "error",
        tr("The file is no dump of a reference file that can be read."),
        tr(
            "Give Wikidata's JSON, VIAF's clusters as XML, LC's names as MARC or as MADS/RDF in XML or JSON-LD, or "
            "ROR's JSON in schema 2."
        ),
    ),
    "dump-cut": Message("error", tr("The dump is cut short: its end is missing."), tr("Download it again.")),
    "dump-malformed": Message(
        "error", tr("The dump cannot be read past line {line} ({detail})."), tr("Download it again.")
    ),
    "dump-entry-broken": Message("error", tr("The entry cannot be read ({detail})."), tr("Download it again.")),
    "gzip-cut": Message(
        "error", tr("The gzip file is cut short: its end is missing."), tr("Send the whole file again.")
    ),
    "gzip-damaged": Message("error", tr("The gzip file is damaged ({detail})."), tr("Pack it and send it again.")),
    "zip-damaged": Message(
        "error", tr("The zip file is damaged or cut short ({detail})."), tr("Pack it and send it again.")
    ),
    "zip-encrypted": Message("error", tr("The zip file has a password."), tr("Pack it without one.")),
    "zip-method": Message(
        "error",
        tr("The zip file is packed by a method other than Deflate."),
        tr("Pack it as an ordinary zip, or with gzip."),
    ),
    # Limits
    "limit-nesting": Message("error", tr("Archives are nested more than {limit} deep."), tr("Pack the files once.")),
    "limit-inner-zip": Message(
        "error", tr("A zip inside another archive is over {limit} bytes."), tr("Send the inner zip itself.")
    ),
    "limit-members": Message("error", tr("The zip holds more than {limit} files."), tr("Send it in parts.")),
    "limit-unpacked": Message(
        "error", tr("Unpacked, the file is over the limit of {limit} bytes."), tr("Send it in parts.")
    ),
    "limit-ratio": Message(
        "error",
        tr("The file unpacks to more than {limit} times its size, which is past the limit."),
        tr("If it really holds records, send it unpacked."),
    ),
    "limit-record": Message(
        "error",
        tr("The record is over the limit of {limit} bytes."),
        tr("Export it without its item and holdings fields."),
    ),
    "limit-rejected": Message(
        "error",
        tr("More than {limit} records in a row could not be read, so reading stopped."),
        tr("Mend what their findings name, and send the file again."),
    ),
    "limit-depth": Message("error", tr("The record is nested more than {limit} deep.")),
    # Encodings
    "encoding-cut": Message(
        "error",
        tr("The {encoding} text is damaged, or ends in the middle of a character."),
        tr("Send the whole file again."),
    ),
    "encoding-invalid": Message(
        "error", tr("The bytes {found} are not valid {encoding}."), tr("Retype the damaged text, or export as UTF-8.")
    ),
    "encoding-line": Message(
        "error",
        tr("Line {line} has the bytes {found}, which are not valid {encoding}."),
        tr("Retype the line, or give the right encoding setting."),
    ),
    "encoding-unknown": Message(
        "error",
        tr('The encoding "{encoding}" is not known.'),
        tr("Set encoding to a name such as utf-8, marc-8, windows-1256 or iso-8859-6."),
    ),
    "encoding-ambiguous": Message(
        "error",
        tr(
            'The text is not UTF-8, and its bytes do not show its encoding: one word is "{first}" in {one} and '
            '"{second}" in {other}.'
        ),
        tr("Give the encoding setting (--encoding), or save the file as UTF-8."),
    ),
    "encoding-guessed": Message(
        "warning",
        tr("The text was read as {encoding}, which its bytes suggest but the file does not say."),
        tr("Confirm it with the encoding setting, or export as UTF-8."),
    ),
    "encoding-leader": Message(
        "warning",
        tr("Leader/09 says {stated}, but the bytes are {encoding} and were read so."),
        tr("Leader/09 is a for UTF-8, and blank for MARC-8."),
    ),
    "encoding-garbled": Message(
        "warning",
        tr("An earlier program took this {encoding} text for {taken_for}; that was undone."),
        tr("Check the encoding in the export settings."),
    ),
    "encoding-references": Message(
        "warning",
        tr("References such as &#x06CC;, left over from MARC-8, were read as their characters."),
        tr("In Unicode, write the character itself."),
    ),
    "presentation-forms": Message(
        "warning",
        tr("Arabic presentation forms were read as the letters that they draw."),
        tr("Retype text that was pasted from a PDF."),
    ),
    # The shape of a record, in any format
    "record-empty": Message("error", tr("The record has no fields.")),
    "leader-length": Message(
        "warning",
        tr("The leader has {length} characters, not 24.", "leader-length"),
        tr("Keep the leader's blanks when exporting."),
    ),
    "leader-missing": Message(
        "warning",
        tr("The record has no usable leader; its type was told from its fields."),
        tr("Export the leader too."),
    ),
    "field-tag": Message(
        "error",
        tr('A field has the tag "{found}", which is not three ASCII digits or letters.'),
        tr("Correct the tag."),
    ),
    "field-indicators": Message(
        "warning",
        tr('Field {tag} has "{found}" in place of two indicators; blanks fill the gap.'),
        tr("Give two indicators, in ASCII."),
    ),
    "field-no-subfield": Message(
        "warning",
        tr("Field {tag} has text before any subfield code; it is kept as $a."),
        tr("Put a subfield code before the text."),
    ),
    "subfield-code": Message(
        "error", tr('Field {tag} has the subfield code "{found}", which is not one character.'), tr("Correct the code.")
    ),
    # ISO 2709
    "iso2709-not-a-record": Message(
        "error",
        tr("These {length} bytes are not a record: they have no leader and directory."),
        tr("Check whether a record is missing here, and export it again."),
    ),
    "iso2709-cut": Message(
        "error",
        tr("The record is cut short: {length} of its {stated} bytes are there."),
        tr("Export the record again."),
    ),
    "iso2709-directory": Message(
        "error",
        tr("The directory is damaged: its {length} bytes do not divide into entries of 12."),
        tr("Export the record again."),
    ),
    "iso2709-fields": Message(
        "error",
        tr("The directory lists {listed} fields, but the record holds {found}."),
        tr("Export the record again."),
    ),
    "iso2709-length": Message(
        "warning",
        tr("The leader's length ({stated}) or base address is wrong: the record has {length} bytes."),
        tr("Lengths count bytes, not letters. Do not edit the file as text."),
    ),
    "iso2709-directory-lengths": Message(
        "warning",
        tr("The directory's lengths are wrong; the fields were read by their terminators."),
        tr("Lengths count bytes, not letters. Do not edit the file as text."),
    ),
    "iso2709-unlisted": Message(
        "warning",
        tr("The record holds data that its directory does not list, and which was not read."),
        tr("Export the record again."),
    ),
    "field-too-long": Message(
        "error",
        tr("Field {tag} of record {number} has {length} bytes, and ISO 2709 holds at most 9,999."),
        tr("Export it as MARCXML."),
    ),
    "record-too-long": Message(
        "error",
        tr("Record {number} has {length} bytes, and ISO 2709 holds at most 99,999."),
        tr("Export it as MARCXML."),
    ),
    # XML
    "xml-no-records": Message(
        "error", tr("The XML, whose root is <{root}>, holds no MARC records."), tr("Export the records as MARCXML.")
    ),
    "xml-error-response": Message("error", tr("The file is a server's error response, not records: {detail}")),
    "xml-not-marc": Message(
        "error", tr("The record is not MARCXML: it has no leader and no fields."), tr("Export the records as MARCXML.")
    ),
    "xml-unclosed": Message(
        "error", tr("The record is cut short: it has no closing tag."), tr("Export the record again.")
    ),
    "xml-malformed": Message(
        "error",
        tr("The XML is not well formed at line {line}: {detail}."),
        tr("Close every tag, and write < in text as &lt;."),
    ),
    "xml-entity": Message(
        "error", tr("The record uses the entity {name}, and entities are never expanded."), tr("Write the text itself.")
    ),
    "xml-control-character": Message(
        "warning",
        tr("Control characters, which XML forbids, were passed over: {count}."),
        tr("Delete them from the record."),
    ),
    "xml-ampersand": Message(
        "warning",
        tr("An & that XML does not allow was read as text."),
        tr("Write & as &amp;, and other characters as themselves."),
    ),
    "oai-deleted": Message(
        "error",
        tr("This is only word that {identifier} was deleted; it does not give the record's 001."),
        tr("Have the repository harvested, or send the record with leader/05 d."),
    ),
    # JSON, and the formats of one field a line
    "json-malformed": Message(
        "error", tr("The JSON is not well formed at line {line}: {detail}."), tr("Export the record again.")
    ),
    "json-not-marc": Message(
        "error",
        tr("The JSON is not a MARC-in-JSON record: it has no list of fields."),
        tr("Export MARC-in-JSON or MARCXML."),
    ),
    "json-field": Message(
        "error",
        tr("Field {tag} is neither text nor indicators with a list of subfields."),
        tr("Export the record again."),
    ),
    "mnemonic-line": Message(
        "error", tr("Line {line} does not begin with =, a tag and two spaces: {found}"), tr("Correct the line.")
    ),
    "line-continued": Message(
        "warning",
        tr("Line {line} has no tag, and was joined to field {tag} above it."),
        tr("Keep each field on one line."),
    ),
    "aleph-line": Message(
        "error",
        tr("Line {line} does not begin with a system number, a tag, indicators and a script code: {found}"),
        tr("Correct the line."),
    ),
    # CDS/ISIS and MINISIS
    "isis-directory": Message(
        "error",
        tr("The directory is damaged: it is not a run of tags, lengths and starts."),
        tr("Export the record again."),
    ),
    "isis-line": Message("error", tr("Line {line} does not begin with a tag: {found}"), tr("Correct the line.")),
    "isis-profile": Message("error", tr("The profile setting cannot be used: {detail}")),
    # Tables
    "workbook-damaged": Message(
        "error", tr("The workbook is damaged ({detail})."), tr("Open it and save it again, as xlsx or CSV.")
    ),
    "table-no-header": Message(
        "error",
        tr("No sheet has a column headed as names."),
        tr("Head the column Name, or set name_type for a bare list."),
    ),
    "table-quote": Message(
        "error", tr("A cell opens a quotation mark and never closes it."), tr("Close it, or delete it.")
    ),
    "table-cells": Message(
        "error",
        tr("The row has {found} cells, and the header has {expected}."),
        tr("Put quotation marks around a name that has the separator in it."),
    ),
    "table-no-name": Message("error", tr("The row has no name."), tr("Fill in the name, or delete the row.")),
    "table-type": Message("error", tr('The type "{found}" is not known.'), tr("Write person, corporate or meeting.")),
    "table-type-assumed": Message(
        "notice",
        tr("No type is given; by its words the name was taken as {kind}."),
        tr("Add a Type column, or set name_type."),
    ),
    "file-unclosed": Message(
        "warning",
        tr("The file ends after this record without closing, so it was probably cut short."),
        tr("Send the whole file again."),
    ),
    "file-stub": Message(
        "warning",
        tr("The file ends in the first lines of this record, so it was probably cut short."),
        tr("Send the whole file again."),
    ),
    "id-field-missing": Message(
        "error",
        tr("The record has no number in {field}, by which it would be known."),
        tr("Export that field, or name another with --id-field."),
    ),
    "id-field-invalid": Message(
        "error", tr("{found} is no id field: give a tag and a subfield code, such as 999c, or 001.")
    ),
}
