"""Running one cataloguer's command: its operation, the pipeline, and its entry in the history."""

from collections.abc import Awaitable, Callable

from mustanad_authority.commands.editor import Editor
from mustanad_authority.pipeline.runner import run_pipeline
from mustanad_authority.storage.change_log import record_change

Operation = Callable[[Editor], Awaitable[None]]


async def run_command(editor: Editor, operation: Operation) -> None:
    """Apply an operation, carry out all that follows from it, and record the editor's change in the history."""
    session, change = editor.session, editor.change
    await operation(editor)
    main_id = next(iter(change.authorities), "")
    session.attended = [main_id]
    before = session.authorities[main_id].heading if main_id in session.authorities.loaded else ""
    await run_pipeline(session)
    if before and before != session.authorities[main_id].heading:
        change.former_heading = before
    await record_change(session, change)
