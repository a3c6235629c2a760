"""The cataloguing rules as pure functions: making, showing, checking and applying authority records.

See docs/reference/cataloguing-rules.md.
"""

from mustanad_cataloguing.authorising import Authorised, build_authorised
from mustanad_cataloguing.authority import (
    Kind,
    Status,
    allowed_uses,
    heading_thesaurus,
    is_former_place,
    leads_headings,
    main_heading,
    may_control,
    record_kind,
    record_status,
    record_thesaurus,
    related,
    variants,
)
from mustanad_cataloguing.building import Built, build_heading
from mustanad_cataloguing.checking import check_record
from mustanad_cataloguing.checks.forms import check_forms
from mustanad_cataloguing.checks.in_file import check_in_file
from mustanad_cataloguing.checks.subjects import check_subject, check_subjects
from mustanad_cataloguing.citing import choose_citation
from mustanad_cataloguing.coding import Citation
from mustanad_cataloguing.composing import authorised_for, compose_authority
from mustanad_cataloguing.correcting import Change, Corrected, Link, correct_record, review_record
from mustanad_cataloguing.displays import PHRASES, Reference, public_record, references, thesaurus_view
from mustanad_cataloguing.flaws import heading_flaws, heading_language
from mustanad_cataloguing.lookup import (
    Lookup,
    index_keys,
    lookup_of,
    needed_keys,
    replacement_keys,
    subject_keys,
    subjects_keys,
)
from mustanad_cataloguing.merging import Contributed
from mustanad_cataloguing.messages import reason_text
from mustanad_cataloguing.offering import Offer, offers
from mustanad_cataloguing.policy import Form, Policy, rank_forms
from mustanad_cataloguing.punctuation import clean_heading
from mustanad_cataloguing.relating import (
    ABOVE,
    EARLIER,
    LATER,
    Relation,
    link_key,
    make_tracing,
    points_to,
    reciprocal_tracing,
    relation_of,
    relations,
    relations_between,
    retarget,
    with_tracing,
)
from mustanad_cataloguing.replacing import replacement
from mustanad_cataloguing.rewrite_check import objection
from mustanad_cataloguing.rewriting import Evidence
from mustanad_cataloguing.scripts import (
    as_equivalent,
    authorised_form,
    authorised_forms,
    cataloguing_language,
    script_of_language,
    stated_language,
)
from mustanad_cataloguing.upkeep import (
    deleted_record,
    establish,
    heading_changed,
    stamp_edit,
    trace_former,
    with_evaluation,
    with_fields,
)
from mustanad_cataloguing.using import Treatment, check_use, matches_series, series_treatment, staff_notes, successors

__all__ = [
    "ABOVE",
    "EARLIER",
    "LATER",
    "PHRASES",
    "Authorised",
    "Built",
    "Change",
    "Citation",
    "Contributed",
    "Corrected",
    "Evidence",
    "Form",
    "Kind",
    "Link",
    "Lookup",
    "Offer",
    "Policy",
    "Reference",
    "Relation",
    "Status",
    "Treatment",
    "allowed_uses",
    "as_equivalent",
    "authorised_for",
    "authorised_form",
    "authorised_forms",
    "build_authorised",
    "build_heading",
    "cataloguing_language",
    "check_forms",
    "check_in_file",
    "check_record",
    "check_subject",
    "check_subjects",
    "check_use",
    "choose_citation",
    "clean_heading",
    "compose_authority",
    "correct_record",
    "deleted_record",
    "establish",
    "heading_changed",
    "heading_flaws",
    "heading_language",
    "heading_thesaurus",
    "index_keys",
    "is_former_place",
    "leads_headings",
    "link_key",
    "lookup_of",
    "main_heading",
    "make_tracing",
    "matches_series",
    "may_control",
    "needed_keys",
    "objection",
    "offers",
    "points_to",
    "public_record",
    "rank_forms",
    "reason_text",
    "reciprocal_tracing",
    "record_kind",
    "record_status",
    "record_thesaurus",
    "references",
    "related",
    "relation_of",
    "relations",
    "relations_between",
    "replacement",
    "replacement_keys",
    "retarget",
    "review_record",
    "script_of_language",
    "series_treatment",
    "staff_notes",
    "stamp_edit",
    "stated_language",
    "subject_keys",
    "subjects_keys",
    "successors",
    "thesaurus_view",
    "trace_former",
    "variants",
    "with_evaluation",
    "with_fields",
    "with_tracing",
]
