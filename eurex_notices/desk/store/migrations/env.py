"""Runs the migrations in the transaction that the Store has opened, so that a crash leaves none half done."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()
