BEGIN;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO alembic_version ("version_num") VALUES ('0002');
CREATE TABLE accounts (
	id INTEGER NOT NULL,
	name VARCHAR NOT NULL,
	password_hash VARCHAR NOT NULL,
	admin BOOLEAN NOT NULL,
	disabled BOOLEAN NOT NULL, read_only BOOLEAN DEFAULT '0' NOT NULL,
	CONSTRAINT pk_accounts PRIMARY KEY (id),
	CONSTRAINT uq_accounts_name UNIQUE (name)
);
CREATE TABLE books (
	id INTEGER NOT NULL,
	sha256 VARCHAR NOT NULL,
	file VARCHAR NOT NULL,
	given_by VARCHAR NOT NULL,
	given_at DATETIME NOT NULL,
	CONSTRAINT pk_books PRIMARY KEY (id),
	CONSTRAINT uq_books_sha256 UNIQUE (sha256)
);
CREATE TABLE events (
	id INTEGER NOT NULL,
	created_at DATETIME NOT NULL, state VARCHAR, company VARCHAR, isin VARCHAR, event_status VARCHAR, closed_terms VARCHAR, closed_note VARCHAR, effective_date DATE, due_date DATE, actions VARCHAR DEFAULT '' NOT NULL, products VARCHAR DEFAULT '' NOT NULL, next_step VARCHAR DEFAULT '' NOT NULL, next_actor VARCHAR DEFAULT '' NOT NULL, seal VARCHAR DEFAULT '' NOT NULL, terms VARCHAR DEFAULT '' NOT NULL, touches BOOLEAN DEFAULT '0' NOT NULL, is_open BOOLEAN DEFAULT '0' NOT NULL, is_pending BOOLEAN DEFAULT '0' NOT NULL, needs_preview BOOLEAN DEFAULT '0' NOT NULL, rows INTEGER DEFAULT '0' NOT NULL, documents JSON DEFAULT '[]' NOT NULL, inputs JSON DEFAULT '{}' NOT NULL, news_id INTEGER, release_id INTEGER,
	CONSTRAINT pk_events PRIMARY KEY (id)
);
INSERT INTO events ("id", "created_at", "state", "company", "isin", "event_status", "closed_terms", "closed_note", "effective_date", "due_date", "actions", "products", "next_step", "next_actor", "seal", "terms", "touches", "is_open", "is_pending", "needs_preview", "rows", "documents", "inputs", "news_id", "release_id") VALUES (1, '2026-12-20 04:55:01.830543', 'adjusted', 'Nordwerk AG', 'DE000NWK1003', 'scheduled', NULL, NULL, '2026-12-21', '2026-12-21', 'special_dividend', 'NWK NWKF', 'Released by reviewer', '', '3c57b6b7e67bd0558fda', 'fb2c480d943ef9666dd7', 1, 0, 0, 0, 2, '[1, 2]', '{}', 2, 1);
INSERT INTO events ("id", "created_at", "state", "company", "isin", "event_status", "closed_terms", "closed_note", "effective_date", "due_date", "actions", "products", "next_step", "next_actor", "seal", "terms", "touches", "is_open", "is_pending", "needs_preview", "rows", "documents", "inputs", "news_id", "release_id") VALUES (2, '2026-12-20 04:55:02.345678', 'adjusted', 'Hafenbau SE', 'DE000HFB2001', 'scheduled', NULL, NULL, '2026-12-21', '2026-12-21', 'split', 'HFB', 'Released by reviewer', '', 'b348bf8f6b4454eb9531', '267bc24f6aa53b898a2d', 1, 0, 0, 0, 1, '[3]', '{}', 3, 2);
CREATE TABLE login_attempts (
	id INTEGER NOT NULL,
	name VARCHAR NOT NULL,
	address VARCHAR NOT NULL,
	at DATETIME NOT NULL,
	CONSTRAINT pk_login_attempts PRIMARY KEY (id)
);
CREATE TABLE settings (
	name VARCHAR NOT NULL,
	value VARCHAR NOT NULL,
	CONSTRAINT pk_settings PRIMARY KEY (name)
);
CREATE TABLE credentials (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	account_id INTEGER NOT NULL,
	kind VARCHAR NOT NULL,
	secret_hash VARCHAR NOT NULL,
	label VARCHAR NOT NULL,
	created_at DATETIME NOT NULL,
	CONSTRAINT fk_credentials_account_id FOREIGN KEY(account_id) REFERENCES accounts (id),
	CONSTRAINT uq_credentials_secret_hash UNIQUE (secret_hash)
);
CREATE TABLE documents (
	id INTEGER NOT NULL,
	sha256 VARCHAR NOT NULL,
	file VARCHAR NOT NULL,
	received_at DATETIME NOT NULL,
	status VARCHAR NOT NULL,
	reason VARCHAR,
	revision INTEGER NOT NULL,
	readings INTEGER NOT NULL,
	first_reviewer VARCHAR,
	outbox_due BOOLEAN NOT NULL,
	event_id INTEGER,
	grouped_by_reviewer BOOLEAN NOT NULL,
	position BIGINT,
	kind VARCHAR,
	language VARCHAR,
	sequence INTEGER,
	company VARCHAR,
	isin VARCHAR,
	effective_date DATE,
	page_date DATE,
	event_status VARCHAR,
	actions VARCHAR NOT NULL,
	products VARCHAR NOT NULL,
	errors INTEGER NOT NULL,
	warnings INTEGER NOT NULL,
	first_finding VARCHAR,
	updates_confirmed BOOLEAN NOT NULL, returned_to VARCHAR, confirmed_by VARCHAR, blocked VARCHAR, confirmed_at DATETIME,
	CONSTRAINT pk_documents PRIMARY KEY (id),
	CONSTRAINT fk_documents_event_id FOREIGN KEY(event_id) REFERENCES events (id),
	CONSTRAINT uq_documents_position UNIQUE (position),
	CONSTRAINT uq_documents_sha256 UNIQUE (sha256)
);
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (1, 'eb92bdca6015c785459a1b9c2a9af908a49f135f74d304e74b9150247598d126', 'notice.txt', '2026-12-20 04:55:01.756328', 'confirmed', NULL, 2, 1, NULL, 0, 1, 0, 3178151244988417, 'notice', 'en', NULL, 'Nordwerk AG', 'DE000NWK1003', '2026-12-21', NULL, 'scheduled', 'special_dividend', 'NWK NWKF', 0, 0, NULL, 0, NULL, 'reviewer', NULL, '2026-12-20 04:55:02.054950');
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (2, '7577b51e5c897fda53ca247be3fea9412b0c85bcc446271ae8abb8d910496043', 'notice.txt', '2026-12-20 04:55:02.095069', 'confirmed', NULL, 2, 1, NULL, 0, 1, 0, 3178151244988418, 'result', 'en', NULL, 'Nordwerk AG', NULL, NULL, NULL, 'scheduled', 'special_dividend', 'NWK NWKF', 0, 0, NULL, 0, NULL, 'reviewer', NULL, '2026-12-20 04:55:02.211072');
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (3, '69f1ff9419b0f09529b00cf9f0e33d36db09c8edb41619859d8442c4da5e734b', 'notice.txt', '2026-12-20 04:55:02.307634', 'confirmed', NULL, 2, 1, NULL, 0, 2, 0, 3178151244988419, 'notice', 'en', NULL, 'Hafenbau SE', 'DE000HFB2001', '2026-12-21', NULL, 'scheduled', 'split', 'HFB', 0, 0, NULL, 0, NULL, 'reviewer', NULL, '2026-12-20 04:55:02.403506');
CREATE INDEX ix_documents_event_id ON documents (event_id);
CREATE INDEX ix_documents_outbox_due ON documents (outbox_due);
CREATE INDEX ix_documents_status ON documents (status);
CREATE TABLE adjustments (
	id INTEGER NOT NULL,
	document_id INTEGER NOT NULL,
	revision INTEGER NOT NULL,
	book_id INTEGER NOT NULL,
	inputs JSON NOT NULL,
	outcome JSON NOT NULL,
	stem VARCHAR NOT NULL,
	made_by VARCHAR NOT NULL,
	made_at DATETIME NOT NULL,
	CONSTRAINT pk_adjustments PRIMARY KEY (id),
	CONSTRAINT fk_adjustments_book_id FOREIGN KEY(book_id) REFERENCES books (id),
	CONSTRAINT fk_adjustments_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
CREATE INDEX ix_adjustments_document_id ON adjustments (document_id);
CREATE TABLE confirmed_isins (
	isin VARCHAR NOT NULL,
	document_id INTEGER NOT NULL,
	CONSTRAINT pk_confirmed_isins PRIMARY KEY (isin, document_id),
	CONSTRAINT fk_confirmed_isins_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO confirmed_isins ("isin", "document_id") VALUES ('DE000NWK1003', 1);
INSERT INTO confirmed_isins ("isin", "document_id") VALUES ('DE000HFB2001', 3);
CREATE INDEX ix_confirmed_isins_document_id ON confirmed_isins (document_id);
CREATE TABLE contents (
	document_id INTEGER NOT NULL,
	notice TEXT NOT NULL,
	as_read TEXT NOT NULL,
	text TEXT NOT NULL,
	rotations JSON NOT NULL,
	corrected JSON NOT NULL,
	acknowledged JSON NOT NULL, words JSON,
	CONSTRAINT pk_contents PRIMARY KEY (document_id),
	CONSTRAINT fk_contents_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (1, '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]} ', '[]', '[]', '{}', '[]');
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (2, '{"schema_version":1,"kind":"result","language":"en","sequence":null,"issue_date":null,"effective_date":null,"dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":null,"new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":{"amount":"50","currency":"EUR"},"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":null,"r_factor":"0.97","removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[{"product":"NWKF","lepo":false,"version_before":null,"version_after":null,"before":"100","after":"103.0928"}],"strikes":[{"product":"NWK","before":"6000","version_before":0,"after":"5820","version_after":1}],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"result","language":"en","sequence":null,"issue_date":null,"effective_date":null,"dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":null,"new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":{"amount":"50","currency":"EUR"},"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":null,"r_factor":"0.97","removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[{"product":"NWKF","lepo":false,"version_before":null,"version_after":null,"before":"100","after":"103.0928"}],"strikes":[{"product":"NWK","before":"6000","version_before":0,"after":"5820","version_after":1}],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"result","language":"en","sequence":null,"issue_date":null,"effective_date":null,"dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":null,"new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":{"amount":"50","currency":"EUR"},"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":null,"r_factor":"0.97","removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[{"product":"NWKF","lepo":false,"version_before":null,"version_after":null,"before":"100","after":"103.0928"}],"strikes":[{"product":"NWK","before":"6000","version_before":0,"after":"5820","version_after":1}],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}  ', '[]', '[]', '{}', '[]');
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (3, '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}   ', '[]', '[]', '{}', '[]');
CREATE TABLE history (
	id INTEGER NOT NULL,
	document_id INTEGER,
	at DATETIME NOT NULL,
	actor VARCHAR NOT NULL,
	action VARCHAR NOT NULL,
	path VARCHAR,
	"before" JSON,
	"after" JSON,
	note VARCHAR,
	CONSTRAINT pk_history PRIMARY KEY (id),
	CONSTRAINT fk_history_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (1, NULL, '2026-12-20 04:55:01.666054', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'friday.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (2, 1, '2026-12-20 04:55:01.761443', 'reviewer', 'received it', NULL, NULL, NULL, 'notice.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (3, 1, '2026-12-20 04:55:01.796439', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (4, 1, '2026-12-20 04:55:01.961261', 'reviewer', 'confirmed', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (5, 2, '2026-12-20 04:55:02.097079', 'reviewer', 'received it', NULL, NULL, NULL, 'notice.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (6, 2, '2026-12-20 04:55:02.101954', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (7, 2, '2026-12-20 04:55:02.211072', 'reviewer', 'confirmed', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (8, 3, '2026-12-20 04:55:02.314503', 'reviewer', 'received it', NULL, NULL, NULL, 'notice.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (9, 3, '2026-12-20 04:55:02.339715', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (10, 3, '2026-12-20 04:55:02.403506', 'reviewer', 'confirmed', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (11, 2, '2026-12-20 04:55:02.821434', 'reviewer', 'released its event', NULL, NULL, NULL, 'Release 1, on friday.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (12, NULL, '2026-12-20 04:55:02.835515', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'release-000001.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (13, 3, '2026-12-20 04:55:03.082647', 'reviewer', 'released its event', NULL, NULL, NULL, 'Release 2, on release-000001.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (14, NULL, '2026-12-20 04:55:03.089713', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'release-000002.csv');
CREATE INDEX ix_history_document_id ON history (document_id);
CREATE TABLE match_keys (
	"key" VARCHAR NOT NULL,
	document_id INTEGER NOT NULL,
	CONSTRAINT pk_match_keys PRIMARY KEY ("key", document_id),
	CONSTRAINT fk_match_keys_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO match_keys ("key", "document_id") VALUES ('nordwerk', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('DE000NWK1003', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWK', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWKF', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('nordwerk', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWKF', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWK', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('HFB', 3);
INSERT INTO match_keys ("key", "document_id") VALUES ('DE000HFB2001', 3);
INSERT INTO match_keys ("key", "document_id") VALUES ('hafenbau', 3);
CREATE INDEX ix_match_keys_document_id ON match_keys (document_id);
CREATE VIRTUAL TABLE search USING fts5(words, facets, tokenize = 'unicode61 remove_diacritics 2', prefix = '1 2 3 4', columnsize = 0);
INSERT INTO search (rowid, "words", "facets") VALUES (3178151244988417, '1 nordwerk ag notice.txt special_dividend nwk nwkf de000nwk1003', 'viewconfirmed viewall actionspecialdividend kindnotice findingsclean');
INSERT INTO search (rowid, "words", "facets") VALUES (3178151244988418, '2 nordwerk ag notice.txt special_dividend nwk nwkf', 'viewconfirmed viewall actionspecialdividend kindresult findingsclean');
INSERT INTO search (rowid, "words", "facets") VALUES (3178151244988419, '3 hafenbau se notice.txt split hfb de000hfb2001', 'viewconfirmed viewall actionsplit kindnotice findingsclean');
CREATE TRIGGER history_refuses_update BEFORE update ON history BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
CREATE TRIGGER history_refuses_delete BEFORE delete ON history BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
CREATE TABLE parts (
	origin_id INTEGER NOT NULL,
	number INTEGER NOT NULL,
	document_id INTEGER NOT NULL,
	place VARCHAR NOT NULL,
	CONSTRAINT pk_parts PRIMARY KEY (origin_id, number),
	CONSTRAINT fk_parts_origin_id FOREIGN KEY(origin_id) REFERENCES documents (id),
	CONSTRAINT fk_parts_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
CREATE INDEX ix_parts_document_id ON parts (document_id);
CREATE INDEX ix_events_state ON events (state);
CREATE INDEX ix_events_needs_preview ON events (needs_preview);
CREATE INDEX ix_events_release_id ON events (release_id);
CREATE INDEX ix_events_touches_due_date ON events (touches, due_date);
CREATE INDEX ix_events_touches_is_open_due_date ON events (touches, is_open, due_date);
CREATE TABLE event_keys (
	"key" VARCHAR NOT NULL,
	event_id INTEGER NOT NULL,
	CONSTRAINT pk_event_keys PRIMARY KEY ("key", event_id),
	CONSTRAINT fk_event_keys_event_id FOREIGN KEY(event_id) REFERENCES events (id)
);
INSERT INTO event_keys ("key", "event_id") VALUES ('DE000NWK1003', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('NWKF', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('NWK', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('HFB', 2);
INSERT INTO event_keys ("key", "event_id") VALUES ('DE000HFB2001', 2);
CREATE INDEX ix_event_keys_event_id ON event_keys (event_id);
CREATE TABLE learned_phrases (
	id INTEGER NOT NULL,
	concept VARCHAR NOT NULL,
	phrase VARCHAR NOT NULL,
	added_by VARCHAR NOT NULL,
	document_id INTEGER,
	added_at DATETIME NOT NULL,
	CONSTRAINT pk_learned_phrases PRIMARY KEY (id),
	CONSTRAINT uq_learned_phrases_concept_phrase UNIQUE (concept, phrase),
	CONSTRAINT fk_learned_phrases_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
CREATE TABLE known_products (
	id INTEGER NOT NULL,
	code VARCHAR NOT NULL,
	type VARCHAR,
	isin VARCHAR,
	document_id INTEGER,
	CONSTRAINT pk_known_products PRIMARY KEY (id),
	CONSTRAINT fk_known_products_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (1, 'NWK', 'option', NULL, NULL);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (2, 'NWKF', 'future', NULL, NULL);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (3, 'HFB', 'option', NULL, NULL);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (4, 'NWK', 'option', 'DE000NWK1003', 1);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (5, 'NWKF', 'future', 'DE000NWK1003', 1);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (6, 'NWK', 'option', NULL, 2);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (7, 'NWKF', 'future', NULL, 2);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (8, 'HFB', 'option', 'DE000HFB2001', 3);
CREATE INDEX ix_known_products_code ON known_products (code);
CREATE INDEX ix_known_products_isin ON known_products (isin);
CREATE INDEX ix_known_products_document_id ON known_products (document_id);
CREATE TABLE proposals (
	subject VARCHAR NOT NULL,
	action VARCHAR NOT NULL,
	basis VARCHAR NOT NULL,
	proposed_by VARCHAR NOT NULL,
	proposed_at DATETIME NOT NULL,
	note VARCHAR,
	CONSTRAINT pk_proposals PRIMARY KEY (subject)
);
CREATE TABLE deliveries (
	id INTEGER NOT NULL,
	document_id INTEGER NOT NULL,
	revision INTEGER NOT NULL,
	kind VARCHAR NOT NULL,
	stem VARCHAR NOT NULL,
	event VARCHAR NOT NULL,
	notice TEXT NOT NULL,
	actors JSON NOT NULL,
	at DATETIME NOT NULL,
	reason VARCHAR,
	written BOOLEAN NOT NULL,
	CONSTRAINT pk_deliveries PRIMARY KEY (id),
	CONSTRAINT fk_deliveries_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO deliveries ("id", "document_id", "revision", "kind", "stem", "event", "notice", "actors", "at", "reason", "written") VALUES (1, 1, 2, 'confirmation', '000001-r2-nordwerk-ag', 'NORDWERK-DIV-202612', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '["reviewer"]', '2026-12-20 04:55:02.054950', NULL, 1);
INSERT INTO deliveries ("id", "document_id", "revision", "kind", "stem", "event", "notice", "actors", "at", "reason", "written") VALUES (2, 2, 2, 'confirmation', '000002-r2-nordwerk-ag', 'NORDWERK-DIV-202612', '{"schema_version":1,"kind":"result","language":"en","sequence":null,"issue_date":null,"effective_date":null,"dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":null,"new_name":null,"new_isin":null,"actions":["special_dividend"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"terms":{"ratio":null,"special_dividend":{"amount":"1.50","currency":"EUR"},"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":{"amount":"50","currency":"EUR"},"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":null,"r_factor":"0.97","removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[{"product":"NWKF","lepo":false,"version_before":null,"version_after":null,"before":"100","after":"103.0928"}],"strikes":[{"product":"NWK","before":"6000","version_before":0,"after":"5820","version_after":1}],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '["reviewer"]', '2026-12-20 04:55:02.291068', NULL, 1);
INSERT INTO deliveries ("id", "document_id", "revision", "kind", "stem", "event", "notice", "actors", "at", "reason", "written") VALUES (3, 3, 2, 'confirmation', '000003-r2-hafenbau-se', 'HAFENBAU-SPL-202612', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"issue_date":"2026-12-07","effective_date":"2026-12-21","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2026-12-21","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"evidence":{},"findings":[]}', '["reviewer"]', '2026-12-20 04:55:02.477886', NULL, 1);
CREATE INDEX ix_deliveries_document_id ON deliveries (document_id);
CREATE TABLE book_versions (
	id INTEGER NOT NULL,
	sha256 VARCHAR NOT NULL,
	file VARCHAR NOT NULL,
	source VARCHAR NOT NULL,
	given_by VARCHAR NOT NULL,
	options JSON NOT NULL,
	columns JSON NOT NULL,
	headings JSON NOT NULL,
	remarks JSON NOT NULL,
	given_at DATETIME NOT NULL,
	as_of DATETIME NOT NULL,
	rows INTEGER NOT NULL,
	arrival VARCHAR,
	problem VARCHAR,
	CONSTRAINT pk_book_versions PRIMARY KEY (id)
);
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem") VALUES (1, '45f9323fe20c935d415ec6bcb42fab9dc2667ee4c65db3d71e0b2a547f64020d', 'friday.csv', 'given', 'reviewer', '{}', '{"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position"}', '["account", "product", "type", "expiry", "call_put", "strike", "version", "contract_size", "settlement_price", "position"]', '[]', '2026-12-20 04:55:01.645735', '2026-12-20 04:55:01.645743', 3, NULL, NULL);
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem") VALUES (2, 'e42839e2b9d362dec020500b14de893f9d080e4e3bf57f7f4e0dae021a8ea384', 'release-000001.csv', 'release', 'reviewer', '{}', '{"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position", "underlying_isin": "underlying_isin"}', '["account", "product", "type", "expiry", "call_put", "strike", "version", "contract_size", "settlement_price", "position", "status", "product_before", "strike_before", "version_before", "contract_size_before", "settlement_price_before", "underlying_isin", "deliverable", "equalization_payment", "indicative", "applied_events", "reconciliation"]', '[]', '2026-12-20 04:55:02.826977', '2026-12-20 04:55:01.645743', 3, NULL, NULL);
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem") VALUES (3, '3847e91ab0737c84a336d059f706884646fa613cb0aa2bc4e907cd0b981142f2', 'release-000002.csv', 'release', 'reviewer', '{}', '{"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position", "underlying_isin": "underlying_isin"}', '["account", "product", "type", "expiry", "call_put", "strike", "version", "contract_size", "settlement_price", "position", "status", "product_before", "strike_before", "version_before", "contract_size_before", "settlement_price_before", "underlying_isin", "deliverable", "equalization_payment", "indicative", "applied_events", "reconciliation"]', '[]', '2026-12-20 04:55:03.084306', '2026-12-20 04:55:01.645743', 3, NULL, NULL);
CREATE TABLE holdings (
	product VARCHAR NOT NULL,
	underlying_isin VARCHAR NOT NULL,
	rows INTEGER NOT NULL,
	CONSTRAINT pk_holdings PRIMARY KEY (product, underlying_isin)
);
INSERT INTO holdings ("product", "underlying_isin", "rows") VALUES ('NWK', 'DE000NWK1003', 1);
INSERT INTO holdings ("product", "underlying_isin", "rows") VALUES ('NWKF', 'DE000NWK1003', 1);
INSERT INTO holdings ("product", "underlying_isin", "rows") VALUES ('HFB', 'DE000HFB2001', 1);
CREATE INDEX ix_holdings_underlying_isin ON holdings (underlying_isin);
CREATE TABLE previews (
	event_id INTEGER NOT NULL,
	basis VARCHAR NOT NULL,
	state VARCHAR NOT NULL,
	next_step VARCHAR NOT NULL,
	next_actor VARCHAR NOT NULL,
	digest VARCHAR NOT NULL,
	effect JSON NOT NULL,
	footprint JSON NOT NULL,
	CONSTRAINT pk_previews PRIMARY KEY (event_id),
	CONSTRAINT fk_previews_event_id FOREIGN KEY(event_id) REFERENCES events (id)
);
INSERT INTO previews ("event_id", "basis", "state", "next_step", "next_actor", "digest", "effect", "footprint") VALUES (1, 'a038daab7532dddeb73f', 'ready', 'Release', 'Desk', 'fda33240a43e675fc85b', '{"r_factor": "0.97", "effective_date": "2026-12-21", "explanation": ["R = 0.97, as printed.", "The terms give (50 - 1.50) / 50 = 0.97000000", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1.", "Option sizes are rounded to whole shares. The equalization payment per contract is settlement price \u00d7 (new size \u00d7 R - old size), negative when the holder receives."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-DIV-202612", "company": "Nordwerk AG", "r_factor": "0.97", "own_r_factors": {}, "effective_date": "2026-12-21", "basket": [], "successors": [], "rows": 2}], "columns": {"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position"}, "counts": {"adjusted": 2, "unaffected": 1}, "reconciliation": {"matches": 2}, "findings": [{"code": "indicative", "severity": "warning", "path": "", "message": "Equalization payments are indicative: they rest on an unconfirmed rule: row 2.", "alternatives": [], "origin": "check"}, {"code": "option_price", "severity": "info", "path": "", "message": "Any price of an option stays as it was, so it does not fit the adjusted size: row 2.", "alternatives": [], "origin": "check"}], "rows": 2, "figures": "67a0b6a67de5c181f43a5b1380f7c1768f845e9d8f93145d4cfb350938ae2d1e", "has_bookings": true, "account_count": 2, "accounts": [{"account": "A", "rows": 1, "long": "5", "short": "0", "cash": {"EUR": "1.90"}, "reconciliation": {"matches": 1}}, {"account": "B", "rows": 1, "long": "0", "short": "3", "cash": {}, "reconciliation": {"matches": 1}}], "preview": [{"status": "adjusted", "before": {"account": "A", "product": "NWK", "type": "option", "expiry": "2027-12", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "settlement_price": "4.20", "position": "5"}, "after": {"account": "A", "product": "NWK", "type": "option", "expiry": "2027-12", "call_put": "C", "strike": "58.20", "version": 1, "contract_size": "103.0000", "settlement_price": "4.20", "position": "5", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "103", "cash_fraction": "0", "name": null}]}, "equalization_payment": "-0.38", "value_before": "6000.00", "value_after": "5994.60", "indicative": true, "reconciliation": "matches", "differences": [], "events": ["NORDWERK-DIV-202612"], "close_out_price": null, "row": 2}, {"status": "adjusted", "before": {"account": "B", "product": "NWKF", "type": "future", "expiry": "2027-12", "call_put": null, "strike": null, "version": 0, "contract_size": "100", "settlement_price": "50.1000", "position": "-3"}, "after": {"account": "B", "product": "NWKF", "type": "future", "expiry": "2027-12", "call_put": null, "strike": null, "version": 0, "contract_size": "103.0928", "settlement_price": "48.5970", "position": "-3", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "103", "cash_fraction": "0.0928", "name": null}]}, "equalization_payment": null, "value_before": "5010.00", "value_after": "5010.00", "indicative": false, "reconciliation": "matches", "differences": [], "events": ["NORDWERK-DIV-202612"], "close_out_price": null, "row": 3}]}', '[[{"product": "NWK", "expiry": "2027-12", "call_put": "C", "strike": "60", "version": "0", "contract_size": "100", "account": "A", "position": "5"}, {"product": "NWK", "expiry": "2027-12", "call_put": "C", "strike": "58.2", "version": "1", "contract_size": "103", "account": "A", "position": "5"}], [{"product": "NWKF", "expiry": "2027-12", "version": "0", "contract_size": "100", "account": "B", "position": "-3"}, {"product": "NWKF", "expiry": "2027-12", "version": "0", "contract_size": "103.09", "account": "B", "position": "-3"}]]');
INSERT INTO previews ("event_id", "basis", "state", "next_step", "next_actor", "digest", "effect", "footprint") VALUES (2, '5f2dd95680bc551d7939', 'ready', 'Release', 'Desk', '0ec9fac3bbae7b057e7f', '{"r_factor": "0.33333333", "effective_date": "2026-12-21", "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1.", "Option sizes are rounded to whole shares. The equalization payment per contract is settlement price \u00d7 (new size \u00d7 R - old size), negative when the holder receives."], "basket": [], "successors": [], "events": [{"id": "HAFENBAU-SPL-202612", "company": "Hafenbau SE", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2026-12-21", "basket": [], "successors": [], "rows": 1}], "columns": {"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position", "underlying_isin": "underlying_isin"}, "counts": {"adjusted": 1, "unaffected": 2}, "reconciliation": {}, "findings": [{"code": "option_price", "severity": "info", "path": "", "message": "Any price of an option stays as it was, so it does not fit the adjusted size: row 4.", "alternatives": [], "origin": "check"}], "rows": 1, "figures": "85b4b2c981640689dd373777e089949c0ec4ab12f014acfb3127e40a7baaa289", "has_bookings": true, "account_count": 1, "accounts": [{"account": "B", "rows": 1, "long": "0", "short": "2", "cash": {}, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"account": "B", "product": "HFB", "type": "option", "expiry": "2027-12", "call_put": "P", "strike": "12.00", "version": 0, "contract_size": "100", "settlement_price": "0.80", "position": "-2", "status": "unaffected", "product_before": "HFB", "strike_before": "12,00", "version_before": "0", "contract_size_before": "100", "settlement_price_before": "0,80", "underlying_isin": null, "deliverable": null, "equalization_payment": null, "indicative": null, "applied_events": null, "reconciliation": null}, "after": {"account": "B", "product": "HFB", "type": "option", "expiry": "2027-12", "call_put": "P", "strike": "4.00", "version": 1, "contract_size": "300.0000", "settlement_price": "0.80", "position": "-2", "status": "unaffected", "product_before": "HFB", "strike_before": "12,00", "version_before": "0", "contract_size_before": "100", "settlement_price_before": "0,80", "underlying_isin": "DE000HFB2001", "deliverable": [{"isin": "DE000HFB2001", "shares": "300", "cash_fraction": "0", "name": null}], "equalization_payment": null, "indicative": null, "applied_events": null, "reconciliation": null}, "equalization_payment": "0.00", "value_before": "1200.00", "value_after": "1200.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["HAFENBAU-SPL-202612"], "close_out_price": null, "row": 4}]}', '[[{"product": "HFB", "expiry": "2027-12", "call_put": "P", "strike": "12", "version": "0", "contract_size": "100", "account": "B", "position": "-2"}, {"product": "HFB", "expiry": "2027-12", "call_put": "P", "strike": "4", "version": "1", "contract_size": "300", "account": "B", "position": "-2"}]]');
CREATE TABLE releases (
	id INTEGER NOT NULL,
	company VARCHAR NOT NULL,
	stem VARCHAR NOT NULL,
	event_key VARCHAR NOT NULL,
	revisions VARCHAR NOT NULL,
	in_book VARCHAR NOT NULL,
	book_id INTEGER NOT NULL,
	recipe JSON NOT NULL,
	effect JSON NOT NULL,
	footprint JSON NOT NULL,
	products JSON NOT NULL,
	released_by JSON NOT NULL,
	released_at DATETIME NOT NULL,
	withdrawn_by JSON,
	withdrawn_at DATETIME,
	reason VARCHAR,
	only_renames BOOLEAN NOT NULL,
	was_booked BOOLEAN NOT NULL,
	outbox_due BOOLEAN NOT NULL,
	CONSTRAINT pk_releases PRIMARY KEY (id),
	CONSTRAINT fk_releases_book_id FOREIGN KEY(book_id) REFERENCES book_versions (id)
);
INSERT INTO releases ("id", "company", "stem", "event_key", "revisions", "in_book", "book_id", "recipe", "effect", "footprint", "products", "released_by", "released_at", "withdrawn_by", "withdrawn_at", "reason", "only_renames", "was_booked", "outbox_due") VALUES (1, 'Nordwerk AG', '350deae0b75dfba5', 'NORDWERK-DIV-202612', '8ea48fc39e262d0987dc', 'shown', 1, '{"id": "NORDWERK-DIV-202612", "notices": [{"schema_version": 1, "kind": "notice", "language": "en", "sequence": null, "issue_date": "2026-12-07", "effective_date": "2026-12-21", "dates": [], "page_date": null, "date_to_be_announced": false, "event_status": "scheduled", "company": "Nordwerk AG", "isin": "DE000NWK1003", "new_name": null, "new_isin": null, "actions": ["special_dividend"], "rule_references": [], "products": [{"code": "NWK", "type": "option"}, {"code": "NWKF", "type": "future"}], "terms": {"ratio": null, "special_dividend": {"amount": "1.50", "currency": "EUR"}, "regular_dividend": null, "capital_repayment": null, "repayment_per": null, "subscription_price": null, "dividend_disadvantage": null, "cash_per_share": null, "closing_price": null, "received_share_price": null, "exchange_rate": null}, "steps": [{"method": "r_factor", "effective_date": "2026-12-21", "r_factor": null, "removed_isin": null, "basket": null, "products": [], "actions": [], "closing_price": null, "settlement_price": null}], "reference_changes": [], "successors": [], "published": {"contract_sizes": [], "strikes": [], "settlement_prices": [], "equalization_payments": [], "not_adjusted": []}, "unread": [], "evidence": {}, "findings": []}, {"schema_version": 1, "kind": "result", "language": "en", "sequence": null, "issue_date": null, "effective_date": null, "dates": [], "page_date": null, "date_to_be_announced": false, "event_status": "scheduled", "company": "Nordwerk AG", "isin": null, "new_name": null, "new_isin": null, "actions": ["special_dividend"], "rule_references": [], "products": [{"code": "NWK", "type": "option"}, {"code": "NWKF", "type": "future"}], "terms": {"ratio": null, "special_dividend": {"amount": "1.50", "currency": "EUR"}, "regular_dividend": null, "capital_repayment": null, "repayment_per": null, "subscription_price": null, "dividend_disadvantage": null, "cash_per_share": null, "closing_price": {"amount": "50", "currency": "EUR"}, "received_share_price": null, "exchange_rate": null}, "steps": [{"method": "r_factor", "effective_date": null, "r_factor": "0.97", "removed_isin": null, "basket": null, "products": [], "actions": [], "closing_price": null, "settlement_price": null}], "reference_changes": [], "successors": [], "published": {"contract_sizes": [{"product": "NWKF", "lepo": false, "version_before": null, "version_after": null, "before": "100", "after": "103.0928"}], "strikes": [{"product": "NWK", "before": "6000", "version_before": 0, "after": "5820", "version_after": 1}], "settlement_prices": [], "equalization_payments": [], "not_adjusted": []}, "unread": [], "evidence": {}, "findings": []}], "inputs": {}, "documents": [{"id": 1, "revision": 2, "file": "notice.txt", "sha256": "eb92bdca6015c785459a1b9c2a9af908a49f135f74d304e74b9150247598d126"}, {"id": 2, "revision": 2, "file": "notice.txt", "sha256": "7577b51e5c897fda53ca247be3fea9412b0c85bcc446271ae8abb8d910496043"}], "caught_up": [], "replaces": null}', '{"r_factor": "0.97", "effective_date": "2026-12-21", "explanation": ["R = 0.97, as printed.", "The terms give (50 - 1.50) / 50 = 0.97000000", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1.", "Option sizes are rounded to whole shares. The equalization payment per contract is settlement price \u00d7 (new size \u00d7 R - old size), negative when the holder receives."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-DIV-202612", "company": "Nordwerk AG", "r_factor": "0.97", "own_r_factors": {}, "effective_date": "2026-12-21", "basket": [], "successors": [], "rows": 2}], "columns": {"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position"}, "counts": {"adjusted": 2, "unaffected": 1}, "reconciliation": {"matches": 2}, "findings": [{"code": "indicative", "severity": "warning", "path": "", "message": "Equalization payments are indicative: they rest on an unconfirmed rule: row 2.", "alternatives": [], "origin": "check"}, {"code": "option_price", "severity": "info", "path": "", "message": "Any price of an option stays as it was, so it does not fit the adjusted size: row 2.", "alternatives": [], "origin": "check"}], "rows": 2, "figures": "67a0b6a67de5c181f43a5b1380f7c1768f845e9d8f93145d4cfb350938ae2d1e", "has_bookings": true, "account_count": 2, "accounts": [{"account": "A", "rows": 1, "long": "5", "short": "0", "cash": {"EUR": "1.90"}, "reconciliation": {"matches": 1}}, {"account": "B", "rows": 1, "long": "0", "short": "3", "cash": {}, "reconciliation": {"matches": 1}}], "preview": [{"status": "adjusted", "before": {"account": "A", "product": "NWK", "type": "option", "expiry": "2027-12", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "settlement_price": "4.20", "position": "5"}, "after": {"account": "A", "product": "NWK", "type": "option", "expiry": "2027-12", "call_put": "C", "strike": "58.20", "version": 1, "contract_size": "103.0000", "settlement_price": "4.20", "position": "5", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "103", "cash_fraction": "0", "name": null}]}, "equalization_payment": "-0.38", "value_before": "6000.00", "value_after": "5994.60", "indicative": true, "reconciliation": "matches", "differences": [], "events": ["NORDWERK-DIV-202612"], "close_out_price": null, "row": 2}, {"status": "adjusted", "before": {"account": "B", "product": "NWKF", "type": "future", "expiry": "2027-12", "call_put": null, "strike": null, "version": 0, "contract_size": "100", "settlement_price": "50.1000", "position": "-3"}, "after": {"account": "B", "product": "NWKF", "type": "future", "expiry": "2027-12", "call_put": null, "strike": null, "version": 0, "contract_size": "103.0928", "settlement_price": "48.5970", "position": "-3", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "103", "cash_fraction": "0.0928", "name": null}]}, "equalization_payment": null, "value_before": "5010.00", "value_after": "5010.00", "indicative": false, "reconciliation": "matches", "differences": [], "events": ["NORDWERK-DIV-202612"], "close_out_price": null, "row": 3}]}', '[[{"product": "NWK", "expiry": "2027-12", "call_put": "C", "strike": "60", "version": "0", "contract_size": "100", "account": "A", "position": "5"}, {"product": "NWK", "expiry": "2027-12", "call_put": "C", "strike": "58.2", "version": "1", "contract_size": "103", "account": "A", "position": "5"}], [{"product": "NWKF", "expiry": "2027-12", "version": "0", "contract_size": "100", "account": "B", "position": "-3"}, {"product": "NWKF", "expiry": "2027-12", "version": "0", "contract_size": "103.09", "account": "B", "position": "-3"}]]', '["NWK", "NWKF"]', '["reviewer"]', '2026-12-20 04:55:02.806761', NULL, NULL, NULL, 0, 0, 0);
INSERT INTO releases ("id", "company", "stem", "event_key", "revisions", "in_book", "book_id", "recipe", "effect", "footprint", "products", "released_by", "released_at", "withdrawn_by", "withdrawn_at", "reason", "only_renames", "was_booked", "outbox_due") VALUES (2, 'Hafenbau SE', '8a06016953272f5e', 'HAFENBAU-SPL-202612', 'b7cb9d84f68ae663a75d', 'shown', 2, '{"id": "HAFENBAU-SPL-202612", "notices": [{"schema_version": 1, "kind": "notice", "language": "en", "sequence": null, "issue_date": "2026-12-07", "effective_date": "2026-12-21", "dates": [], "page_date": null, "date_to_be_announced": false, "event_status": "scheduled", "company": "Hafenbau SE", "isin": "DE000HFB2001", "new_name": null, "new_isin": null, "actions": ["split"], "rule_references": [], "products": [{"code": "HFB", "type": "option"}], "terms": {"ratio": {"held": "1", "received": "3"}, "special_dividend": null, "regular_dividend": null, "capital_repayment": null, "repayment_per": null, "subscription_price": null, "dividend_disadvantage": null, "cash_per_share": null, "closing_price": null, "received_share_price": null, "exchange_rate": null}, "steps": [{"method": "r_factor", "effective_date": "2026-12-21", "r_factor": null, "removed_isin": null, "basket": null, "products": [], "actions": [], "closing_price": null, "settlement_price": null}], "reference_changes": [], "successors": [], "published": {"contract_sizes": [], "strikes": [], "settlement_prices": [], "equalization_payments": [], "not_adjusted": []}, "unread": [], "evidence": {}, "findings": []}], "inputs": {}, "documents": [{"id": 3, "revision": 2, "file": "notice.txt", "sha256": "69f1ff9419b0f09529b00cf9f0e33d36db09c8edb41619859d8442c4da5e734b"}], "caught_up": [], "replaces": null}', '{"r_factor": "0.33333333", "effective_date": "2026-12-21", "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1.", "Option sizes are rounded to whole shares. The equalization payment per contract is settlement price \u00d7 (new size \u00d7 R - old size), negative when the holder receives."], "basket": [], "successors": [], "events": [{"id": "HAFENBAU-SPL-202612", "company": "Hafenbau SE", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2026-12-21", "basket": [], "successors": [], "rows": 1}], "columns": {"account": "account", "product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "settlement_price": "settlement_price", "position": "position", "underlying_isin": "underlying_isin"}, "counts": {"adjusted": 1, "unaffected": 2}, "reconciliation": {}, "findings": [{"code": "option_price", "severity": "info", "path": "", "message": "Any price of an option stays as it was, so it does not fit the adjusted size: row 4.", "alternatives": [], "origin": "check"}], "rows": 1, "figures": "85b4b2c981640689dd373777e089949c0ec4ab12f014acfb3127e40a7baaa289", "has_bookings": true, "account_count": 1, "accounts": [{"account": "B", "rows": 1, "long": "0", "short": "2", "cash": {}, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"account": "B", "product": "HFB", "type": "option", "expiry": "2027-12", "call_put": "P", "strike": "12.00", "version": 0, "contract_size": "100", "settlement_price": "0.80", "position": "-2", "status": "unaffected", "product_before": "HFB", "strike_before": "12,00", "version_before": "0", "contract_size_before": "100", "settlement_price_before": "0,80", "underlying_isin": null, "deliverable": null, "equalization_payment": null, "indicative": null, "applied_events": null, "reconciliation": null}, "after": {"account": "B", "product": "HFB", "type": "option", "expiry": "2027-12", "call_put": "P", "strike": "4.00", "version": 1, "contract_size": "300.0000", "settlement_price": "0.80", "position": "-2", "status": "unaffected", "product_before": "HFB", "strike_before": "12,00", "version_before": "0", "contract_size_before": "100", "settlement_price_before": "0,80", "underlying_isin": "DE000HFB2001", "deliverable": [{"isin": "DE000HFB2001", "shares": "300", "cash_fraction": "0", "name": null}], "equalization_payment": null, "indicative": null, "applied_events": null, "reconciliation": null}, "equalization_payment": "0.00", "value_before": "1200.00", "value_after": "1200.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["HAFENBAU-SPL-202612"], "close_out_price": null, "row": 4}]}', '[[{"product": "HFB", "expiry": "2027-12", "call_put": "P", "strike": "12", "version": "0", "contract_size": "100", "account": "B", "position": "-2"}, {"product": "HFB", "expiry": "2027-12", "call_put": "P", "strike": "4", "version": "1", "contract_size": "300", "account": "B", "position": "-2"}]]', '["HFB"]', '["reviewer"]', '2026-12-20 04:55:03.073884', NULL, NULL, NULL, 0, 0, 0);
CREATE INDEX ix_releases_event_key ON releases (event_key);
CREATE INDEX ix_releases_released_at ON releases (released_at);
CREATE INDEX ix_releases_outbox_due ON releases (outbox_due);
CREATE TABLE released_documents (
	release_id INTEGER NOT NULL,
	document_id INTEGER NOT NULL,
	CONSTRAINT pk_released_documents PRIMARY KEY (release_id, document_id),
	CONSTRAINT fk_released_documents_release_id FOREIGN KEY(release_id) REFERENCES releases (id),
	CONSTRAINT fk_released_documents_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO released_documents ("release_id", "document_id") VALUES (1, 1);
INSERT INTO released_documents ("release_id", "document_id") VALUES (1, 2);
INSERT INTO released_documents ("release_id", "document_id") VALUES (2, 3);
CREATE INDEX ix_released_documents_document_id ON released_documents (document_id);
CREATE TABLE alert_targets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
	url VARCHAR NOT NULL,
	added_at DATETIME NOT NULL,
	CONSTRAINT uq_alert_targets_url UNIQUE (url)
);
CREATE TABLE alerts (
	id INTEGER NOT NULL,
	target_id INTEGER NOT NULL,
	"key" VARCHAR NOT NULL,
	title VARCHAR NOT NULL,
	body VARCHAR NOT NULL,
	attempts INTEGER NOT NULL,
	failure VARCHAR,
	next_try DATETIME NOT NULL,
	sent_at DATETIME,
	CONSTRAINT pk_alerts PRIMARY KEY (id),
	CONSTRAINT uq_alerts_target_id_key UNIQUE (target_id, "key"),
	CONSTRAINT fk_alerts_target_id FOREIGN KEY(target_id) REFERENCES alert_targets (id)
);
CREATE INDEX ix_alerts_sent_at ON alerts (sent_at);
COMMIT;
