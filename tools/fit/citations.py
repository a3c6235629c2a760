"""Makes up the ways in which a classical author is cited, from the shuhra alone to the whole name.

A heading gives the shuhra, ism and father. The kunya, laqab, further ancestors and further nisbas that a full name
would have are drawn from those of the other headings, so that they are as common as they really are.
"""

import random
from collections.abc import Sequence

from mustanad_marc.record import Field
from mustanad_names import parse_query, persons
from mustanad_names.persons.forms import Form

from .sets import Entity, person


def _read(entity: Entity) -> tuple[Form, str]:
    """The heading, in Arabic script where there is one, and its dates."""
    read = [persons.parse(person(form)) for form in entity.forms]
    best = next((one for one in read if one.forms[0].arabic and one.forms[0].inverted), read[0])
    return best.forms[0], next((one.dates.text for one in read if one.dates), "")


class Citations:
    def __init__(self, entities: Sequence[Entity], chance: random.Random) -> None:
        self._chance = chance
        forms = [_read(entity)[0] for entity in entities if not entity.held_out]
        parts = [part for form in forms if form.arabic for part in form.names]
        self._kunyas = [str(part) for part in parts if part.kunya and not part.son and not part.entry]
        self._laqabs = [str(part) for part in parts if part.laqab]
        self._ancestors = [str(part) for part in parts if part.son and part.generation]
        # A further nisba is mostly of a great city or a school of law, that is, one that many bear.
        nisbas = [part for part in parts if part.nisba and not part.son and part.term.rarity < 7.5]
        self._nisbas = ["ال" + part.term.written for part in nisbas]

    def of(self, entity: Entity) -> list[Field]:
        form, dates = _read(entity)
        if not form.arabic or not form.lineage:
            return entity.forms[:1]
        pick, maybe = self._chance.choice, self._maybe
        shuhra = " ".join("ال" + part.term.written if part.nisba and not part.son else str(part) for part in form.entry)
        own = [str(part) for part in form.lineage]
        kunya = next((str(part) for part in form.names if part.kunya and not part.son), pick(self._kunyas))
        laqab = next((str(part) for part in form.names if part.laqab), maybe(pick(self._laqabs), 0.5))
        lineage = own + self._chance.choices(self._ancestors, k=pick((0, 1, 1, 2, 3)))
        nisbas = self._chance.choices(self._nisbas, k=pick((0, 1, 1, 2, 3)))

        def whole() -> str:
            ends = [nisba for nisba in nisbas if maybe(nisba, 0.7)]
            ends.insert(self._chance.randint(0, len(ends)), maybe("المعروف", 0.15) + " " + shuhra)
            chain = lineage[: self._chance.randint(min(2, len(lineage)), len(lineage))]
            bynames = f"{maybe(laqab, 0.6)} {maybe(kunya, 0.7)}"
            name = " ".join(chain + ends)
            return pick((f"{bynames} {name}", f"{bynames} {name}", f"{name}، {bynames}")) + " " + maybe(dates, 0.4)

        brief = [shuhra, shuhra, f"{kunya} {shuhra}", f"{laqab} {shuhra}", f"{own[0]} {shuhra}"]
        brief.append(f"{shuhra} {nisbas[0]}" if nisbas else shuhra)
        texts = [whole(), whole(), *(f"{text} {maybe(dates, 0.2)}" for text in self._chance.sample(brief, 2))]
        self._chance.shuffle(texts)
        return [parse_query(text, "person").forms[0] for text in dict.fromkeys(" ".join(t.split()) for t in texts)]

    def _maybe(self, text: str, often: float) -> str:
        return text if self._chance.random() < often else ""
