"""Views for an operator's queries.

A view's fields are stored beside each document, and the view only hides the document. Fields that a view computed
could use no index.
"""

from collections.abc import Sequence
from contextlib import suppress

from motor.motor_asyncio import AsyncIOMotorDatabase
from pymongo import IndexModel, UpdateOne
from pymongo.errors import CollectionInvalid

from mustanad_runtime.store import Document, View

#: How far each view's fields have been added to the rows that a restore or an older release wrote.
VIEW_PROGRESS = "_views"
_ROWS_AT_A_TIME = 1000


async def build_next(database: AsyncIOMotorDatabase[Document], views: Sequence[View]) -> bool:
    """Add a view's fields to the next rows that lack them; after the last, make its indexes and the view itself.

    Returns false if there was nothing to do.
    """
    progress = {row["_id"]: row["after"] async for row in database[VIEW_PROGRESS].find()}
    view = next((view for view in views if progress.get(view.name, "") is not None), None)
    if view is None:
        return False
    collection = database[view.collection]
    following = {"_id": {"$gt": progress.get(view.name, "")}}
    rows = await collection.find(following, sort=[("_id", 1)], limit=_ROWS_AT_A_TIME).to_list(None)
    # A row that a service has replaced meanwhile has its fields already, and newer ones.
    lacking = {view.indexes[0][0]: {"$exists": False}}
    if updates := [UpdateOne({"_id": r["_id"], **lacking}, {"$set": view.fields(r["document"])}) for r in rows]:
        await collection.bulk_write(updates, ordered=False)
    after = rows[-1]["_id"] if len(rows) == _ROWS_AT_A_TIME else None
    if after is None:
        await collection.create_indexes([IndexModel(list(fields)) for fields in view.indexes])
        with suppress(CollectionInvalid):
            await database.create_collection(view.name, viewOn=view.collection, pipeline=[{"$unset": "document"}])
    await database[VIEW_PROGRESS].replace_one({"_id": view.name}, {"after": after}, upsert=True)
    return True
