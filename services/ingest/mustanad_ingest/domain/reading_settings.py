"""How one library's files are read, where their bytes do not settle it."""

from typing import Any, Literal, Self

import orjson
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from mustanad_formats import ReadOptions, UnreadableFile, check_options
from mustanad_ingest.settings import IngestSettings
from mustanad_marc import headings

_MAX_PROFILE_BYTES = 1 << 17

Flavour = Literal["marc21", "unimarc", "isis"]
NameType = headings.NameType


class ReadingSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", json_schema_extra={"examples": [{"encoding": "windows-1256"}]})

    encoding: str | None = Field(None, max_length=40, description="The code page of files that are not in Unicode.")
    flavour: Flavour | None = Field(None, description="What the tags mean, where the records do not show it.")
    profile: str | dict[str, Any] | None = Field(None, description="An ISIS profile: a shipped name, or a whole one.")
    name_type: NameType | None = Field(None, description="The type of the names in a list that does not give it.")
    id_field: str | None = Field(
        None, description="Where a bibliographic record's number is, if not in 001: 999c, 035a."
    )

    @model_validator(mode="after")
    def _usable(self) -> Self:
        try:
            if len(orjson.dumps(self.profile)) > _MAX_PROFILE_BYTES:
                raise ValueError(f"a profile may have at most {_MAX_PROFILE_BYTES} bytes")
            check_options(ReadOptions(**self.model_dump()))
        except (UnreadableFile, orjson.JSONEncodeError) as error:
            raise ValueError(str(error)) from None
        return self

    @classmethod
    def of(cls, **values: str | None) -> Self:
        """Make settings from flags or from a query.

        From flags or a query, in which a whole profile is JSON text. A ValueError gives the cause in one line.
        """
        profile = values.get("profile") or ""
        try:
            return cls.model_validate(values | ({"profile": orjson.loads(profile)} if profile[:1] == "{" else {}))
        except orjson.JSONDecodeError as error:
            raise ValueError(f"The profile is not well-formed JSON: {error}") from None
        except ValidationError as error:
            raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None

    def over(self, kept: "ReadingSettings") -> "ReadingSettings":
        """These settings, and the kept ones where these are silent."""
        return kept.model_copy(update=self.model_dump(exclude_none=True))

    def options(self, limits: IngestSettings) -> ReadOptions:
        """Return the options for the file readers."""
        return ReadOptions(
            **self.model_dump(),
            max_unpacked_bytes=limits.max_unpacked_bytes,
            max_record_bytes=limits.max_record_bytes,
            max_nesting=limits.max_nesting,
        )
