BEGIN;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO alembic_version ("version_num") VALUES ('0003');
CREATE TABLE accounts (
	id INTEGER NOT NULL,
	name VARCHAR NOT NULL,
	password_hash VARCHAR NOT NULL,
	admin BOOLEAN NOT NULL,
	disabled BOOLEAN NOT NULL, read_only BOOLEAN DEFAULT '0' NOT NULL,
	CONSTRAINT pk_accounts PRIMARY KEY (id),
	CONSTRAINT uq_accounts_name UNIQUE (name)
);
INSERT INTO accounts ("id", "name", "password_hash", "admin", "disabled", "read_only") VALUES (1, 'reviewer', '$argon2id$v=19$m=65536,t=3,p=4$WNX/zvIV78xd1NoCMEmM7A$CafURzlipS6AWOKsLzD2IFbOEdwRbr8o5S1UTfpB/8Q', 1, 0, 0);
INSERT INTO accounts ("id", "name", "password_hash", "admin", "disabled", "read_only") VALUES (2, 'second-reviewer', '$argon2id$v=19$m=65536,t=3,p=4$XNTG9ldUlYwL2q0VGm581g$XFw7sR2ODz+PdGZzKCkXf5Kp208oM9kq5eIJalnX4CE', 0, 0, 0);
CREATE TABLE books (
	id INTEGER NOT NULL,
	sha256 VARCHAR NOT NULL,
	file VARCHAR NOT NULL,
	given_by VARCHAR NOT NULL,
	given_at DATETIME NOT NULL,
	CONSTRAINT pk_books PRIMARY KEY (id),
	CONSTRAINT uq_books_sha256 UNIQUE (sha256)
);
INSERT INTO books ("id", "sha256", "file", "given_by", "given_at") VALUES (1, 'bcb462b4e419c4f7b0c1e3e80f1f2670476cb730256222069c2611ba746691aa', 'book.csv', 'reviewer', '2026-12-20 05:06:54.008014');
CREATE TABLE events (
	id INTEGER NOT NULL,
	created_at DATETIME NOT NULL, state VARCHAR, company VARCHAR, isin VARCHAR, event_status VARCHAR, closed_terms VARCHAR, closed_note VARCHAR, effective_date DATE, due_date DATE, actions VARCHAR DEFAULT '' NOT NULL, products VARCHAR DEFAULT '' NOT NULL, next_step VARCHAR DEFAULT '' NOT NULL, next_actor VARCHAR DEFAULT '' NOT NULL, seal VARCHAR DEFAULT '' NOT NULL, terms VARCHAR DEFAULT '' NOT NULL, touches BOOLEAN DEFAULT '0' NOT NULL, is_open BOOLEAN DEFAULT '0' NOT NULL, is_pending BOOLEAN DEFAULT '0' NOT NULL, needs_preview BOOLEAN DEFAULT '0' NOT NULL, rows INTEGER DEFAULT '0' NOT NULL, documents JSON DEFAULT '[]' NOT NULL, inputs JSON DEFAULT '{}' NOT NULL, news_id INTEGER, release_id INTEGER, needs_summary BOOLEAN DEFAULT '0' NOT NULL, needs_check BOOLEAN DEFAULT '0' NOT NULL, breaks INTEGER DEFAULT '0' NOT NULL, "key" VARCHAR, owner VARCHAR, may_be_because VARCHAR, may_be_event INTEGER,
	CONSTRAINT pk_events PRIMARY KEY (id)
);
INSERT INTO events ("id", "created_at", "state", "company", "isin", "event_status", "closed_terms", "closed_note", "effective_date", "due_date", "actions", "products", "next_step", "next_actor", "seal", "terms", "touches", "is_open", "is_pending", "needs_preview", "rows", "documents", "inputs", "news_id", "release_id", "needs_summary", "needs_check", "breaks", "key", "owner", "may_be_because", "may_be_event") VALUES (1, '2026-12-20 05:06:52.649041', 'ready', 'Nordwerk AG', 'DE000NWK1003', 'scheduled', NULL, NULL, '2025-06-02', '2025-06-02', 'split', 'NWK NWKF', 'Release', 'Desk', '0839effb6faa5da62cf3', '523015d29f54446ace46', 1, 1, 1, 1, 1, '[1, 2]', '{}', 1, NULL, 0, 1, 0, 'NORDWERK-SPL-202506', 'reviewer', NULL, NULL);
INSERT INTO events ("id", "created_at", "state", "company", "isin", "event_status", "closed_terms", "closed_note", "effective_date", "due_date", "actions", "products", "next_step", "next_actor", "seal", "terms", "touches", "is_open", "is_pending", "needs_preview", "rows", "documents", "inputs", "news_id", "release_id", "needs_summary", "needs_check", "breaks", "key", "owner", "may_be_because", "may_be_event") VALUES (2, '2026-12-20 05:06:54.687849', 'review', 'Hafenbau SE', 'DE000HFB2001', 'scheduled', NULL, NULL, '2025-06-02', '2025-06-02', 'split', 'HFB', 'Confirm the notice', 'Anyone but reviewer', '413ae80d4d390386c10f', '', 0, 1, 0, 0, 0, '[3]', '{}', 3, NULL, 0, 0, 0, 'HAFENBAU-SPL-202506', NULL, NULL, NULL);
INSERT INTO events ("id", "created_at", "state", "company", "isin", "event_status", "closed_terms", "closed_note", "effective_date", "due_date", "actions", "products", "next_step", "next_actor", "seal", "terms", "touches", "is_open", "is_pending", "needs_preview", "rows", "documents", "inputs", "news_id", "release_id", "needs_summary", "needs_check", "breaks", "key", "owner", "may_be_because", "may_be_event") VALUES (3, '2026-12-20 05:06:54.732480', 'cancelled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '', '', 'No document is left', '', '', '', 0, 0, 0, 0, 0, '[]', '{}', NULL, NULL, 0, 0, 0, NULL, NULL, NULL, NULL);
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
INSERT INTO settings ("name", "value") VALUES ('four_eyes', 'on');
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
INSERT INTO credentials ("id", "account_id", "kind", "secret_hash", "label", "created_at") VALUES (1, 1, 'token', '1b13924285bf01755dbb4c0dd08cb86faf04c95b5ebb55f3ecd6408e4704232d', '', '2026-12-20 05:06:52.603590');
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
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (1, 'db9a499bf2f4a2ff7a6a5f95df7dda3d8d171d5df8943eecf36d066abbf94a04', 'nordwerk-en.txt', '2026-12-20 05:06:52.629936', 'confirmed', NULL, 3, 1, NULL, 1, 1, 0, 3175715998531585, 'notice', 'en', 1, 'Nordwerk AG', 'DE000NWK1003', '2025-06-02', NULL, 'scheduled', 'split', 'NWK NWKF', 0, 0, NULL, 0, NULL, 'reviewer', NULL, '2026-12-20 05:06:53.368700');
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (2, 'b8903bf719aca6790fc4c6a5bf2706acbf40b07cab42ddd0972d88fe1f55d68a', 'Maßnahme Nordwerk.txt', '2026-12-20 05:06:54.631432', 'review', NULL, 1, 1, NULL, 0, 1, 0, 3175715998531586, 'notice', 'de', 1, 'Nordwerk AG', 'DE000NWK1003', '2025-06-02', NULL, 'scheduled', 'split', 'NWK NWKF', 0, 1, 'Doubt about /isin.', 0, NULL, NULL, NULL, NULL);
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (3, '4a5925fe8392ff668e635006d34793461c8f7b1bac9cab1f456ee0d4697f40f2', 'hafenbau.txt', '2026-12-20 05:06:54.683253', 'second_review', NULL, 2, 1, 'reviewer', 0, 2, 0, 3175715998531587, 'notice', 'en', NULL, 'Hafenbau SE', 'DE000HFB2001', '2025-06-02', NULL, 'scheduled', 'split', 'HFB', 0, 0, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (4, 'aa87748f864613a16be996ec66f2e37e66093a990e66299d7108ca1efe0c9533', 'hours.txt', '2026-12-20 05:06:54.728621', 'dismissed', 'No corporate action', 2, 1, NULL, 0, 3, 0, 3175715998531588, 'other', 'en', NULL, 'Nordwerk AG', 'DE000NWK1003', '2025-06-02', NULL, 'scheduled', 'split', 'NWK NWKF', 0, 0, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (5, 'ef875a1705a5fdac206be996f4dc1f726ea6b68861eb741c37def7277f179e37', 'junk.bin', '2026-12-20 05:06:54.767383', 'unreadable', 'This is no notice', 1, 1, NULL, 0, NULL, 0, 5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '', '', 0, 0, NULL, 0, NULL, NULL, NULL, NULL);
INSERT INTO documents ("id", "sha256", "file", "received_at", "status", "reason", "revision", "readings", "first_reviewer", "outbox_due", "event_id", "grouped_by_reviewer", "position", "kind", "language", "sequence", "company", "isin", "effective_date", "page_date", "event_status", "actions", "products", "errors", "warnings", "first_finding", "updates_confirmed", "returned_to", "confirmed_by", "blocked", "confirmed_at") VALUES (6, 'bcb81b777d7ad10bd957df3b8f09e31c83a729613eec4b0922271f97bf5a02f8', 'late.txt', '2026-12-20 05:06:54.799335', 'reading', NULL, 0, 0, NULL, 0, NULL, 0, 6, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '', '', 0, 0, NULL, 0, NULL, NULL, NULL, NULL);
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
INSERT INTO adjustments ("id", "document_id", "revision", "book_id", "inputs", "outcome", "stem", "made_by", "made_at") VALUES (1, 1, 3, 1, '{}', '{"r_factor": "0.33333333", "effective_date": "2025-06-02", "as_of": null, "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-SPL-202506", "company": "Nordwerk AG", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2025-06-02", "basket": [], "successors": [], "rows": 1, "in_book": "lacking"}], "columns": {"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}, "counts": {"adjusted": 1, "unaffected": 1}, "reconciliation": {}, "findings": [], "rows": 1, "figures": "e059d3630b89ee0f46d70a6f69a43208c75e82a9373ed20de65c3a76fbd2aba9", "has_bookings": true, "cash": {}, "cash_is_indicative": false, "products": ["NWK"], "account_count": 1, "accounts": [{"account": "", "rows": 1, "long": "5", "short": "0", "cash": {}, "cash_is_indicative": false, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "position": "5"}, "after": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "20.00", "version": 1, "contract_size": "300.0000", "position": "5", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}]}, "equalization_payment": null, "value_before": "6000.00", "value_after": "6000.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["NORDWERK-SPL-202506"], "close_out_price": null, "row": 2}], "documents": {"1": 3}}', 'f4edd4e6da621da8', 'reviewer', '2026-12-20 05:06:54.035848');
CREATE INDEX ix_adjustments_document_id ON adjustments (document_id);
CREATE TABLE confirmed_isins (
	isin VARCHAR NOT NULL,
	document_id INTEGER NOT NULL,
	CONSTRAINT pk_confirmed_isins PRIMARY KEY (isin, document_id),
	CONSTRAINT fk_confirmed_isins_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO confirmed_isins ("isin", "document_id") VALUES ('DE000NWK1003', 1);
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
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (1, '{"schema_version":1,"kind":"notice","language":"en","sequence":1,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{"/company":{"raw":"Nordwerk A6","how":"corrected","span":[0,11],"page":null,"box":null,"note":"Was Nordwerk A6","rule":null}},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":1,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk A6","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{"/company":{"raw":"Nordwerk A6","how":"read","span":[0,11],"page":null,"box":null,"note":null,"rule":null}},"findings":[]}', 'Nordwerk A6 splits each share into three. ', '[]', '["/company"]', '{}', '[]');
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (2, '{"schema_version":1,"kind":"notice","language":"de","sequence":1,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[{"code":"doubtful","severity":"warning","path":"/isin","message":"Doubt about /isin.","alternatives":[],"origin":"reading"}]}', '{"schema_version":1,"kind":"notice","language":"de","sequence":1,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[{"code":"doubtful","severity":"warning","path":"/isin","message":"Doubt about /isin.","alternatives":[],"origin":"reading"}]}', 'Die Nordwerk AG teilt jede Aktie in drei.  ', '[]', '[]', '{}', '[]');
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (3, '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"notice","language":"en","sequence":null,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Hafenbau SE","isin":"DE000HFB2001","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"HFB","type":"option"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[]}', 'Hafenbau SE splits each share into three.   ', '[]', '[]', '{}', '[]');
INSERT INTO contents ("document_id", "notice", "as_read", "text", "rotations", "corrected", "acknowledged", "words") VALUES (4, '{"schema_version":1,"kind":"other","language":"en","sequence":null,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[]}', '{"schema_version":1,"kind":"other","language":"en","sequence":null,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{},"findings":[]}', 'Trading hours change.    ', '[]', '[]', '{}', '[]');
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
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (1, NULL, '2026-12-20 05:06:52.417547', '(desk)', 'added the administrator reviewer', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (2, NULL, '2026-12-20 05:06:52.602428', 'reviewer', 'added the account second-reviewer', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (3, 1, '2026-12-20 05:06:52.631895', 'reviewer', 'received it', NULL, NULL, NULL, 'nordwerk-en.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (4, 1, '2026-12-20 05:06:52.641206', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (5, 1, '2026-12-20 05:06:53.341646', 'reviewer', 'corrected', '/company', '"Nordwerk A6"', '"Nordwerk AG"', NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (6, 1, '2026-12-20 05:06:53.360399', 'reviewer', 'confirmed', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (7, 1, '2026-12-20 05:06:54.036316', 'reviewer', 'adjusted a book', NULL, NULL, NULL, 'book.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (8, NULL, '2026-12-20 05:06:54.068323', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'positions.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (9, 1, '2026-12-20 05:06:54.221708', 'reviewer', 'released its event', NULL, NULL, NULL, 'Release 1, on positions.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (10, NULL, '2026-12-20 05:06:54.227785', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'release-000001.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (11, NULL, '2026-12-20 05:06:54.263113', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'positions.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (12, 1, '2026-12-20 05:06:54.452725', 'reviewer', 'corrected release 1', NULL, NULL, NULL, 'Release 2, on positions.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (13, NULL, '2026-12-20 05:06:54.453881', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'release-000002.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (14, NULL, '2026-12-20 05:06:54.480879', 'reviewer', 'set the standing book', NULL, NULL, NULL, 'positions.csv');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (15, 1, '2026-12-20 05:06:54.522813', '(desk)', 'found breaks', NULL, NULL, NULL, '1 in positions.csv of 2025-06-02');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (16, 1, '2026-12-20 05:06:54.547183', 'reviewer', 'explained 1 of its event''s breaks', NULL, NULL, NULL, 'The back office is late (rows 2)');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (17, 1, '2026-12-20 05:06:54.593542', 'reviewer', 'withdrew release 2', NULL, NULL, NULL, 'Too early');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (18, 1, '2026-12-20 05:06:54.611008', 'reviewer', 'set its event''s owner', NULL, NULL, '"reviewer"', NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (19, 2, '2026-12-20 05:06:54.632261', 'reviewer', 'received it', NULL, NULL, NULL, 'Maßnahme Nordwerk.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (20, 2, '2026-12-20 05:06:54.634004', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (21, NULL, '2026-12-20 05:06:54.663191', 'reviewer', 'turned the four-eyes rule on', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (22, 3, '2026-12-20 05:06:54.684062', 'reviewer', 'received it', NULL, NULL, NULL, 'hafenbau.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (23, 3, '2026-12-20 05:06:54.685782', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (24, 3, '2026-12-20 05:06:54.708968', 'reviewer', 'gave the first confirmation', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (25, 4, '2026-12-20 05:06:54.729408', 'reviewer', 'received it', NULL, NULL, NULL, 'hours.txt');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (26, 4, '2026-12-20 05:06:54.730520', '(desk)', 'read it', NULL, NULL, NULL, NULL);
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (27, 4, '2026-12-20 05:06:54.740840', 'reviewer', 'asked to dismiss it', NULL, NULL, NULL, 'No corporate action');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (28, 4, '2026-12-20 05:06:54.748001', 'second-reviewer', 'dismissed', NULL, NULL, NULL, 'No corporate action');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (29, 5, '2026-12-20 05:06:54.768136', '(desk)', 'received it', NULL, NULL, NULL, 'junk.bin');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (30, 5, '2026-12-20 05:06:54.780304', '(desk)', 'could not read it', NULL, NULL, NULL, 'This is no notice');
INSERT INTO history ("id", "document_id", "at", "actor", "action", "path", "before", "after", "note") VALUES (31, 6, '2026-12-20 05:06:54.800057', '(desk)', 'received it', NULL, NULL, NULL, 'late.txt');
CREATE INDEX ix_history_document_id ON history (document_id);
CREATE TABLE match_keys (
	"key" VARCHAR NOT NULL,
	document_id INTEGER NOT NULL,
	CONSTRAINT pk_match_keys PRIMARY KEY ("key", document_id),
	CONSTRAINT fk_match_keys_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO match_keys ("key", "document_id") VALUES ('nordwerk', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWK', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('DE000NWK1003', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWKF', 1);
INSERT INTO match_keys ("key", "document_id") VALUES ('nordwerk', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWK', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('DE000NWK1003', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('NWKF', 2);
INSERT INTO match_keys ("key", "document_id") VALUES ('hafenbau', 3);
INSERT INTO match_keys ("key", "document_id") VALUES ('DE000HFB2001', 3);
INSERT INTO match_keys ("key", "document_id") VALUES ('HFB', 3);
CREATE INDEX ix_match_keys_document_id ON match_keys (document_id);
CREATE VIRTUAL TABLE search USING fts5(words, facets, tokenize = 'unicode61 remove_diacritics 2', prefix = '1 2 3 4', columnsize = 0);
INSERT INTO search (rowid, "words", "facets") VALUES (5, '5  junk.bin  ', 'viewunreadable viewall');
INSERT INTO search (rowid, "words", "facets") VALUES (6, '6  late.txt  ', 'viewopen viewall');
INSERT INTO search (rowid, "words", "facets") VALUES (3175715998531585, '1 nordwerk ag nordwerk-en.txt split nwk nwkf de000nwk1003', 'viewconfirmed viewall actionsplit kindnotice findingsclean');
INSERT INTO search (rowid, "words", "facets") VALUES (3175715998531586, '2 nordwerk ag maßnahme nordwerk.txt split nwk nwkf de000nwk1003 nordwerk ag massnahme nordwerk.txt split nwk nwkf de000nwk1003', 'viewopen viewall actionsplit kindnotice findingswarnings');
INSERT INTO search (rowid, "words", "facets") VALUES (3175715998531587, '3 hafenbau se hafenbau.txt split hfb de000hfb2001', 'viewopen viewall actionsplit kindnotice findingsclean');
INSERT INTO search (rowid, "words", "facets") VALUES (3175715998531588, '4 nordwerk ag hours.txt split nwk nwkf de000nwk1003', 'viewdismissed viewall actionsplit kindother findingsclean');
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
INSERT INTO event_keys ("key", "event_id") VALUES ('NWK', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('DE000NWK1003', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('NWKF', 1);
INSERT INTO event_keys ("key", "event_id") VALUES ('DE000HFB2001', 2);
INSERT INTO event_keys ("key", "event_id") VALUES ('HFB', 2);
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
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (1, 'NWK', 'option', 'DE000NWK1003', 1);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (2, 'NWKF', 'future', 'DE000NWK1003', 1);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (3, 'NWK', 'option', NULL, NULL);
INSERT INTO known_products ("id", "code", "type", "isin", "document_id") VALUES (4, 'ZZZ', 'option', NULL, NULL);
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
	written BOOLEAN NOT NULL, event_id INTEGER,
	CONSTRAINT pk_deliveries PRIMARY KEY (id),
	CONSTRAINT fk_deliveries_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
INSERT INTO deliveries ("id", "document_id", "revision", "kind", "stem", "event", "notice", "actors", "at", "reason", "written", "event_id") VALUES (1, 1, 3, 'confirmation', '000001-r3-nordwerk-ag', 'NORDWERK-SPL-202506', '{"schema_version":1,"kind":"notice","language":"en","sequence":1,"result_part":null,"result_parts":null,"issue_date":"2025-05-12","effective_date":"2025-06-02","dates":[],"page_date":null,"date_to_be_announced":false,"event_status":"scheduled","company":"Nordwerk AG","isin":"DE000NWK1003","new_name":null,"new_isin":null,"actions":["split"],"rule_references":[],"products":[{"code":"NWK","type":"option"},{"code":"NWKF","type":"future"}],"exempt_products":[],"terms":{"ratio":{"held":"1","received":"3"},"special_dividend":null,"regular_dividend":null,"capital_repayment":null,"repayment_per":null,"subscription_price":null,"dividend_disadvantage":null,"cash_per_share":null,"closing_price":null,"received_share_price":null,"exchange_rate":null},"steps":[{"method":"r_factor","effective_date":"2025-06-02","r_factor":null,"removed_isin":null,"basket":null,"products":[],"actions":[],"closing_price":null,"settlement_price":null}],"reference_changes":[],"successors":[],"published":{"contract_sizes":[],"strikes":[],"settlement_prices":[],"equalization_payments":[],"not_adjusted":[]},"unread":[],"sentences":[],"evidence":{"/company":{"raw":"Nordwerk A6","how":"corrected","span":[0,11],"page":null,"box":null,"note":"Was Nordwerk A6","rule":null}},"findings":[]}', '["reviewer"]', '2026-12-20 05:06:53.368700', NULL, 0, 1);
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
	problem VARCHAR, stated_date DATE,
	CONSTRAINT pk_book_versions PRIMARY KEY (id)
);
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem", "stated_date") VALUES (1, 'ce2d028a19d0bf43e68e3059570cfbacc9f0927c5fdd95ef6984e64b16f82b2b', 'positions.csv', 'given', 'reviewer', '{"column:strike": "strike"}', '{"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}', '["product", "type", "expiry", "call_put", "strike", "version", "contract_size", "position"]', '[]', '2026-12-20 05:06:54.066347', '2026-12-20 05:06:54.062212', 2, NULL, NULL, '2025-05-29');
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem", "stated_date") VALUES (2, '9c65d0fb66119439eb3a3ebd3e8d25cfef562efe562aa1684605c5109e2ce86c', 'release-000001.csv', 'release', 'reviewer', '{"column:strike": "strike"}', '{"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position", "underlying_isin": "underlying_isin"}', '["product", "type", "expiry", "call_put", "strike", "version", "contract_size", "position", "status", "product_before", "strike_before", "version_before", "contract_size_before", "underlying_isin", "deliverable", "equalization_payment", "indicative", "applied_events"]', '[]', '2026-12-20 05:06:54.226695', '2026-12-20 05:06:54.062212', 2, NULL, NULL, '2025-05-29');
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem", "stated_date") VALUES (3, 'bcb462b4e419c4f7b0c1e3e80f1f2670476cb730256222069c2611ba746691aa', 'positions.csv', 'given', 'reviewer', '{"column:strike": "strike"}', '{"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}', '["product", "type", "expiry", "call_put", "strike", "version", "contract_size", "position"]', '[]', '2026-12-20 05:06:54.257783', '2026-12-20 05:06:54.254267', 2, NULL, NULL, '2025-05-30');
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem", "stated_date") VALUES (4, '6e4d05e773f9903b9cc0e50bc30712601c42be5f4d3efcc88a829904f60fc403', 'release-000002.csv', 'release', 'reviewer', '{"column:strike": "strike"}', '{"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position", "underlying_isin": "underlying_isin"}', '["product", "type", "expiry", "call_put", "strike", "version", "contract_size", "position", "status", "product_before", "strike_before", "version_before", "contract_size_before", "underlying_isin", "deliverable", "equalization_payment", "indicative", "applied_events"]', '[]', '2026-12-20 05:06:54.453152', '2026-12-20 05:06:54.254267', 2, NULL, NULL, '2025-05-30');
INSERT INTO book_versions ("id", "sha256", "file", "source", "given_by", "options", "columns", "headings", "remarks", "given_at", "as_of", "rows", "arrival", "problem", "stated_date") VALUES (5, 'bcb462b4e419c4f7b0c1e3e80f1f2670476cb730256222069c2611ba746691aa', 'positions.csv', 'given', 'reviewer', '{"column:strike": "strike"}', '{"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}', '["product", "type", "expiry", "call_put", "strike", "version", "contract_size", "position"]', '[]', '2026-12-20 05:06:54.480037', '2026-12-20 05:06:54.477820', 2, NULL, NULL, '2025-06-02');
CREATE TABLE holdings (
	product VARCHAR NOT NULL,
	underlying_isin VARCHAR NOT NULL,
	rows INTEGER NOT NULL,
	CONSTRAINT pk_holdings PRIMARY KEY (product, underlying_isin)
);
INSERT INTO holdings ("product", "underlying_isin", "rows") VALUES ('NWK', '', 1);
INSERT INTO holdings ("product", "underlying_isin", "rows") VALUES ('ZZZ', '', 1);
CREATE INDEX ix_holdings_underlying_isin ON holdings (underlying_isin);
CREATE TABLE previews (
	event_id INTEGER NOT NULL,
	basis VARCHAR NOT NULL,
	state VARCHAR NOT NULL,
	next_step VARCHAR NOT NULL,
	next_actor VARCHAR NOT NULL,
	digest VARCHAR NOT NULL,
	effect JSON NOT NULL,
	CONSTRAINT pk_previews PRIMARY KEY (event_id),
	CONSTRAINT fk_previews_event_id FOREIGN KEY(event_id) REFERENCES events (id)
);
INSERT INTO previews ("event_id", "basis", "state", "next_step", "next_actor", "digest", "effect") VALUES (1, 'e0ec16c9462c9734ee26', 'review', 'The figures have changed since the release: correct it', 'Desk', 'b057d42164b2da1665b8', '{"r_factor": "0.33333333", "effective_date": "2025-06-02", "as_of": "2025-05-30", "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-SPL-202506", "company": "Nordwerk AG", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2025-06-02", "basket": [], "successors": [], "rows": 1, "in_book": "lacking"}], "columns": {"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}, "counts": {"adjusted": 1, "unaffected": 1}, "reconciliation": {}, "findings": [], "rows": 1, "figures": "e059d3630b89ee0f46d70a6f69a43208c75e82a9373ed20de65c3a76fbd2aba9", "has_bookings": true, "cash": {}, "cash_is_indicative": false, "products": ["NWK"], "account_count": 1, "accounts": [{"account": "", "rows": 1, "long": "5", "short": "0", "cash": {}, "cash_is_indicative": false, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "position": "5"}, "after": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "20.00", "version": 1, "contract_size": "300.0000", "position": "5", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}]}, "equalization_payment": null, "value_before": "6000.00", "value_after": "6000.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["NORDWERK-SPL-202506"], "close_out_price": null, "row": 2}], "correction": {"r_factor": {"released": "0.33333333", "corrected": "0.33333333"}, "effective_date": {"released": "2025-06-02", "corrected": "2025-06-02"}, "rows": [{"series": {"account": null, "product": "NWK", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0}, "released": {"product": "NWK", "strike": "20.00", "version": 1, "contract_size": "300.0000", "settlement_price": null, "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}], "position": "4", "payment": null, "close_out_price": null}, "corrected": {"product": "NWK", "strike": "20.00", "version": 1, "contract_size": "300.0000", "settlement_price": null, "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}], "position": "5", "payment": null, "close_out_price": null}}], "are_all_rows": true, "lines": 2, "cash": {}, "digest": "f55b37493279a6582431"}}');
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
	products JSON NOT NULL,
	released_by JSON NOT NULL,
	released_at DATETIME NOT NULL,
	withdrawn_by JSON,
	withdrawn_at DATETIME,
	reason VARCHAR,
	only_renames BOOLEAN NOT NULL,
	outbox_due BOOLEAN NOT NULL, corrects_id INTEGER, is_corrected BOOLEAN DEFAULT '0' NOT NULL, is_delivered BOOLEAN DEFAULT '0' NOT NULL,
	CONSTRAINT pk_releases PRIMARY KEY (id),
	CONSTRAINT fk_releases_book_id FOREIGN KEY(book_id) REFERENCES book_versions (id)
);
INSERT INTO releases ("id", "company", "stem", "event_key", "revisions", "in_book", "book_id", "recipe", "effect", "products", "released_by", "released_at", "withdrawn_by", "withdrawn_at", "reason", "only_renames", "outbox_due", "corrects_id", "is_corrected", "is_delivered") VALUES (1, 'Nordwerk AG', '7d011e09a70f0166', 'NORDWERK-SPL-202506', '6d247f1a7f3130b57dcb', 'lacking', 1, '{"id": "NORDWERK-SPL-202506", "notices": [{"schema_version": 1, "kind": "notice", "language": "en", "sequence": 1, "result_part": null, "result_parts": null, "issue_date": "2025-05-12", "effective_date": "2025-06-02", "dates": [], "page_date": null, "date_to_be_announced": false, "event_status": "scheduled", "company": "Nordwerk AG", "isin": "DE000NWK1003", "new_name": null, "new_isin": null, "actions": ["split"], "rule_references": [], "products": [{"code": "NWK", "type": "option"}, {"code": "NWKF", "type": "future"}], "exempt_products": [], "terms": {"ratio": {"held": "1", "received": "3"}, "special_dividend": null, "regular_dividend": null, "capital_repayment": null, "repayment_per": null, "subscription_price": null, "dividend_disadvantage": null, "cash_per_share": null, "closing_price": null, "received_share_price": null, "exchange_rate": null}, "steps": [{"method": "r_factor", "effective_date": "2025-06-02", "r_factor": null, "removed_isin": null, "basket": null, "products": [], "actions": [], "closing_price": null, "settlement_price": null}], "reference_changes": [], "successors": [], "published": {"contract_sizes": [], "strikes": [], "settlement_prices": [], "equalization_payments": [], "not_adjusted": []}, "unread": [], "sentences": [], "evidence": {"/company": {"raw": "Nordwerk A6", "how": "corrected", "span": [0, 11], "page": null, "box": null, "note": "Was Nordwerk A6", "rule": null}}, "findings": []}], "inputs": {}, "documents": [{"id": 1, "revision": 3, "file": "nordwerk-en.txt", "sha256": "db9a499bf2f4a2ff7a6a5f95df7dda3d8d171d5df8943eecf36d066abbf94a04"}], "caught_up": [], "is_latest": true, "replaces": null}', '{"r_factor": "0.33333333", "effective_date": "2025-06-02", "as_of": "2025-05-29", "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-SPL-202506", "company": "Nordwerk AG", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2025-06-02", "basket": [], "successors": [], "rows": 1, "in_book": "lacking"}], "columns": {"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}, "counts": {"adjusted": 1, "unaffected": 1}, "reconciliation": {}, "findings": [], "rows": 1, "figures": "d2127dfadf0ec93590c9c4673b63db61553794245bf59bc4128ae2c84a5b10be", "has_bookings": true, "cash": {}, "cash_is_indicative": false, "products": ["NWK"], "account_count": 1, "accounts": [{"account": "", "rows": 1, "long": "4", "short": "0", "cash": {}, "cash_is_indicative": false, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "position": "4"}, "after": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "20.00", "version": 1, "contract_size": "300.0000", "position": "4", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}]}, "equalization_payment": null, "value_before": "6000.00", "value_after": "6000.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["NORDWERK-SPL-202506"], "close_out_price": null, "row": 2}]}', '["NWK", "NWKF"]', '["reviewer"]', '2026-12-20 05:06:54.220488', NULL, NULL, NULL, 0, 1, NULL, 1, 0);
INSERT INTO releases ("id", "company", "stem", "event_key", "revisions", "in_book", "book_id", "recipe", "effect", "products", "released_by", "released_at", "withdrawn_by", "withdrawn_at", "reason", "only_renames", "outbox_due", "corrects_id", "is_corrected", "is_delivered") VALUES (2, 'Nordwerk AG', 'ef1f3abc07640736', 'NORDWERK-SPL-202506', '6d247f1a7f3130b57dcb', 'lacking', 3, '{"id": "NORDWERK-SPL-202506", "notices": [{"schema_version": 1, "kind": "notice", "language": "en", "sequence": 1, "result_part": null, "result_parts": null, "issue_date": "2025-05-12", "effective_date": "2025-06-02", "dates": [], "page_date": null, "date_to_be_announced": false, "event_status": "scheduled", "company": "Nordwerk AG", "isin": "DE000NWK1003", "new_name": null, "new_isin": null, "actions": ["split"], "rule_references": [], "products": [{"code": "NWK", "type": "option"}, {"code": "NWKF", "type": "future"}], "exempt_products": [], "terms": {"ratio": {"held": "1", "received": "3"}, "special_dividend": null, "regular_dividend": null, "capital_repayment": null, "repayment_per": null, "subscription_price": null, "dividend_disadvantage": null, "cash_per_share": null, "closing_price": null, "received_share_price": null, "exchange_rate": null}, "steps": [{"method": "r_factor", "effective_date": "2025-06-02", "r_factor": null, "removed_isin": null, "basket": null, "products": [], "actions": [], "closing_price": null, "settlement_price": null}], "reference_changes": [], "successors": [], "published": {"contract_sizes": [], "strikes": [], "settlement_prices": [], "equalization_payments": [], "not_adjusted": []}, "unread": [], "sentences": [], "evidence": {"/company": {"raw": "Nordwerk A6", "how": "corrected", "span": [0, 11], "page": null, "box": null, "note": "Was Nordwerk A6", "rule": null}}, "findings": []}], "inputs": {}, "documents": [{"id": 1, "revision": 3, "file": "nordwerk-en.txt", "sha256": "db9a499bf2f4a2ff7a6a5f95df7dda3d8d171d5df8943eecf36d066abbf94a04"}], "caught_up": [], "is_latest": true, "replaces": null}', '{"r_factor": "0.33333333", "effective_date": "2025-06-02", "as_of": "2025-05-30", "explanation": ["R = 1 / 3 = 0.33333333", "Strikes and futures prices \u00d7 R, contract sizes / R, option versions + 1."], "basket": [], "successors": [], "events": [{"id": "NORDWERK-SPL-202506", "company": "Nordwerk AG", "r_factor": "0.33333333", "own_r_factors": {}, "effective_date": "2025-06-02", "basket": [], "successors": [], "rows": 1, "in_book": "lacking"}], "columns": {"product": "product", "type": "type", "expiry": "expiry", "call_put": "call_put", "strike": "strike", "version": "version", "contract_size": "contract_size", "position": "position"}, "counts": {"adjusted": 1, "unaffected": 1}, "reconciliation": {}, "findings": [], "rows": 1, "figures": "e059d3630b89ee0f46d70a6f69a43208c75e82a9373ed20de65c3a76fbd2aba9", "has_bookings": true, "cash": {}, "cash_is_indicative": false, "products": ["NWK"], "account_count": 1, "accounts": [{"account": "", "rows": 1, "long": "5", "short": "0", "cash": {}, "cash_is_indicative": false, "reconciliation": {}}], "preview": [{"status": "adjusted", "before": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "position": "5"}, "after": {"product": "NWK", "type": "option", "expiry": "2025-09", "call_put": "C", "strike": "20.00", "version": 1, "contract_size": "300.0000", "position": "5", "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}]}, "equalization_payment": null, "value_before": "6000.00", "value_after": "6000.00", "indicative": false, "reconciliation": null, "differences": [], "events": ["NORDWERK-SPL-202506"], "close_out_price": null, "row": 2}], "correction": {"r_factor": {"released": "0.33333333", "corrected": "0.33333333"}, "effective_date": {"released": "2025-06-02", "corrected": "2025-06-02"}, "rows": [{"series": {"account": null, "product": "NWK", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0}, "released": {"product": "NWK", "strike": "20.00", "version": 1, "contract_size": "300.0000", "settlement_price": null, "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}], "position": "4", "payment": null, "close_out_price": null}, "corrected": {"product": "NWK", "strike": "20.00", "version": 1, "contract_size": "300.0000", "settlement_price": null, "underlying_isin": "DE000NWK1003", "deliverable": [{"isin": "DE000NWK1003", "shares": "300", "cash_fraction": "0", "name": null}], "position": "5", "payment": null, "close_out_price": null}}], "are_all_rows": true, "lines": 2, "cash": {}, "digest": "f55b37493279a6582431"}}', '["NWK", "NWKF"]', '["reviewer"]', '2026-12-20 05:06:54.452080', '["reviewer"]', '2026-12-20 05:06:54.592640', 'Too early', 0, 1, 1, 0, 0);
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
INSERT INTO released_documents ("release_id", "document_id") VALUES (2, 1);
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
	sent_at DATETIME, path VARCHAR, raised_at DATETIME DEFAULT '1970-01-01 00:00:00.000000' NOT NULL, reached JSON DEFAULT '[]' NOT NULL, given_up BOOLEAN DEFAULT '0' NOT NULL,
	CONSTRAINT pk_alerts PRIMARY KEY (id),
	CONSTRAINT uq_alerts_target_id_key UNIQUE (target_id, "key"),
	CONSTRAINT fk_alerts_target_id FOREIGN KEY(target_id) REFERENCES alert_targets (id)
);
CREATE INDEX ix_alerts_sent_at ON alerts (sent_at);
CREATE INDEX ix_events_needs_summary ON events (needs_summary);
CREATE INDEX ix_events_needs_check ON events (needs_check);
CREATE INDEX ix_events_breaks ON events (breaks);
CREATE TABLE event_notes (
	id INTEGER NOT NULL,
	event_id INTEGER NOT NULL,
	author VARCHAR NOT NULL,
	text VARCHAR NOT NULL,
	at DATETIME NOT NULL,
	PRIMARY KEY (id),
	CONSTRAINT fk_event_notes_event_id FOREIGN KEY(event_id) REFERENCES events (id)
);
INSERT INTO event_notes ("id", "event_id", "author", "text", "at") VALUES (1, 1, 'reviewer', 'Release it again on Tuesday', '2026-12-20 05:06:54.610755');
CREATE INDEX ix_event_notes_event_id ON event_notes (event_id);
CREATE INDEX ix_deliveries_event_id ON deliveries (event_id);
CREATE INDEX ix_deliveries_event ON deliveries (event);
CREATE TABLE book_checks (
	event_id INTEGER NOT NULL,
	book_id INTEGER NOT NULL,
	before_id INTEGER,
	terms VARCHAR NOT NULL,
	verdict VARCHAR NOT NULL,
	"right" INTEGER NOT NULL,
	trades INTEGER NOT NULL,
	is_final BOOLEAN NOT NULL,
	is_provisional BOOLEAN NOT NULL,
	problem VARCHAR,
	PRIMARY KEY (event_id),
	CONSTRAINT fk_book_checks_event_id FOREIGN KEY(event_id) REFERENCES events (id),
	CONSTRAINT fk_book_checks_book_id FOREIGN KEY(book_id) REFERENCES book_versions (id),
	CONSTRAINT fk_book_checks_before_id FOREIGN KEY(before_id) REFERENCES book_versions (id)
);
INSERT INTO book_checks ("event_id", "book_id", "before_id", "terms", "verdict", "right", "trades", "is_final", "is_provisional", "problem") VALUES (1, 5, 3, '6fd7e816eab310b28f08', 'lacking', 0, 0, 0, 0, NULL);
CREATE TABLE breaks (
	id INTEGER NOT NULL,
	event_id INTEGER NOT NULL,
	book_id INTEGER NOT NULL,
	"key" VARCHAR NOT NULL,
	kind VARCHAR NOT NULL,
	cause VARCHAR NOT NULL,
	expected JSON NOT NULL,
	found JSON NOT NULL,
	account VARCHAR,
	explanation VARCHAR,
	mended_at DATETIME,
	explained_at DATETIME,
	"row" INTEGER,
	explained_by JSON,
	found_at DATETIME NOT NULL,
	is_proposed BOOLEAN NOT NULL,
	is_open BOOLEAN NOT NULL,
	PRIMARY KEY (id),
	CONSTRAINT fk_breaks_event_id FOREIGN KEY(event_id) REFERENCES events (id),
	CONSTRAINT fk_breaks_book_id FOREIGN KEY(book_id) REFERENCES book_versions (id)
);
INSERT INTO breaks ("id", "event_id", "book_id", "key", "kind", "cause", "expected", "found", "account", "explanation", "mended_at", "explained_at", "row", "explained_by", "found_at", "is_proposed", "is_open") VALUES (1, 1, 5, 'bcb462b4e419:2', 'not_adjusted', 'The position is still in the old series.', '{"product": "NWK", "expiry": "2025-09", "call_put": "C", "strike": "20.00", "version": 1, "contract_size": "300.0000", "underlying_isin": null, "position": "5"}', '{"product": "NWK", "expiry": "2025-09", "call_put": "C", "strike": "60.00", "version": 0, "contract_size": "100", "underlying_isin": null, "position": "5"}', NULL, 'The back office is late', NULL, '2026-12-20 05:06:54.546403', 2, '["reviewer"]', '2026-12-20 05:06:54.522508', 1, 0);
CREATE INDEX ix_breaks_event_id ON breaks (event_id);
CREATE INDEX ix_breaks_is_open ON breaks (is_open);
CREATE TABLE passed_sentences (
	id INTEGER NOT NULL,
	document_id INTEGER NOT NULL,
	wording VARCHAR NOT NULL,
	raw VARCHAR NOT NULL,
	methods VARCHAR NOT NULL,
	passed_by VARCHAR NOT NULL,
	passed_at DATETIME NOT NULL,
	counts BOOLEAN NOT NULL,
	PRIMARY KEY (id),
	CONSTRAINT fk_passed_sentences_document_id FOREIGN KEY(document_id) REFERENCES documents (id)
);
CREATE INDEX ix_passed_sentences_document_id ON passed_sentences (document_id);
CREATE INDEX ix_passed_sentences_wording ON passed_sentences (wording);
COMMIT;
