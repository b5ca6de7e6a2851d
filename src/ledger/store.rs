//! The ledger's SQLite file. Every change is one transaction, so a kill or a second writer loses nothing.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Row, Transaction, TransactionBehavior, params};

use super::entry::{Entry, Event, Usage};
use crate::config::ToolKey;
use crate::diagnostic::Error;

/// "EDGE", in the file's header.
const APPLICATION_ID: i64 = 0x4544_4745;
const SCHEMA_VERSION: i64 = 1;
const WAIT_FOR_A_WRITER: Duration = Duration::from_secs(60);
const SCHEMA: &str = "
    CREATE TABLE entries (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        time TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
        machine TEXT NOT NULL,
        undone INTEGER NOT NULL DEFAULT 0,
        program TEXT, parts INTEGER,
        station INTEGER, tool_offset INTEGER, worn INTEGER
    ) STRICT;
    CREATE TABLE usage (
        entry INTEGER NOT NULL REFERENCES entries,
        station INTEGER NOT NULL, tool_offset INTEGER, name TEXT,
        life_used REAL, cut_min REAL, v_m_min REAL, f_mm_rev REAL, ap_mm REAL, m REAL
    ) STRICT;
    CREATE INDEX usage_of_entry ON usage (entry);";

pub(crate) struct Ledger {
    path: PathBuf,
    connection: Connection,
}

enum Trouble {
    Foreign,
    Newer(i64),
    Sqlite(rusqlite::Error),
}

impl From<rusqlite::Error> for Trouble {
    fn from(error: rusqlite::Error) -> Self {
        if error.sqlite_error_code() == Some(ErrorCode::NotADatabase) { Self::Foreign } else { Self::Sqlite(error) }
    }
}

impl Trouble {
    fn explain(self, path: &Path) -> Error {
        let path = path.display();
        let (message, help) = match self {
            Self::Foreign => {
                (format!("{path} is not an edgelife ledger"), "Name another file. This one was not changed.")
            }
            Self::Newer(version) => (
                format!("the ledger {path} has format version {version}, which is newer than this edgelife"),
                "Upgrade edgelife. The file was not changed.",
            ),
            Self::Sqlite(error) => (
                format!("cannot use the ledger {path}: {error}"),
                "Check its folder, its permissions and the free space, and try again. Nothing was recorded.",
            ),
        };
        Error::configuration(message, help)
    }
}

impl Ledger {
    pub fn open(path: &Path) -> Result<Self, Error> {
        if !path.exists() {
            let help = "Check the path. `edgelife ledger record` starts a new one.";
            return Err(Error::configuration(format!("there is no ledger {}", path.display()), help));
        }
        Self::open_or_start(path)
    }

    pub fn open_or_start(path: &Path) -> Result<Self, Error> {
        let open = || {
            // SQLite takes a file of one byte for an empty one.
            if path.metadata().is_ok_and(|found| found.len() == 1) {
                return Err(Trouble::Foreign);
            }
            // SQLite would make it 0644 whatever the umask, so that a shop's group could not add to it.
            File::create_new(path).ok();
            let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE;
            let connection = connect(path, flags)?;
            connection.busy_timeout(WAIT_FOR_A_WRITER)?;
            Ok(Self { path: path.to_owned(), connection })
        };
        open().map_err(|trouble| trouble.explain(path))
    }

    /// `work` is told whether the file has its tables yet.
    fn transact<T>(
        &mut self,
        behaviour: TransactionBehavior,
        work: impl FnOnce(&Transaction<'_>, bool) -> rusqlite::Result<T>,
    ) -> Result<T, Error> {
        let run = || {
            let transaction = self.connection.transaction_with_behavior(behaviour)?;
            let number = |query: &str| transaction.query_row(query, [], |row| row.get::<_, i64>(0));
            let is_started = match (number("PRAGMA application_id")?, number("PRAGMA user_version")?) {
                (APPLICATION_ID, SCHEMA_VERSION) => true,
                (APPLICATION_ID, version) if version > SCHEMA_VERSION => return Err(Trouble::Newer(version)),
                (0, 0) if number("SELECT count(*) FROM sqlite_schema")? == 0 => false,
                _ => return Err(Trouble::Foreign),
            };
            let result = work(&transaction, is_started)?;
            transaction.commit()?;
            Ok(result)
        };
        run().map_err(|trouble| trouble.explain(&self.path))
    }

    /// Gives the entry's number.
    pub fn add(&mut self, machine: &str, event: &Event) -> Result<i64, Error> {
        self.transact(TransactionBehavior::Immediate, |file, is_started| {
            if !is_started {
                file.pragma_update(None, "application_id", APPLICATION_ID)?;
                file.pragma_update(None, "user_version", SCHEMA_VERSION)?;
                file.execute_batch(SCHEMA)?;
            }
            let (program, parts, tools) = match event {
                Event::Parts { program, parts, tools } => (program, parts, tools),
                Event::Change { tool, worn } => {
                    let query = "INSERT INTO entries (machine, station, tool_offset, worn) VALUES (?, ?, ?, ?)";
                    return file.prepare(query)?.insert(params![machine, tool.station, tool.offset, worn]);
                }
            };
            let query = "INSERT INTO entries (machine, program, parts) VALUES (?, ?, ?)";
            let id = file.prepare(query)?.insert(params![machine, program, parts])?;
            for Usage { tool, name, life_used, cut_min, conditions: [speed, feed, depth], exponent } in tools {
                let values =
                    params![id, tool.station, tool.offset, name, life_used, cut_min, speed, feed, depth, exponent];
                file.execute("INSERT INTO usage VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values)?;
            }
            Ok(id)
        })
    }

    /// Marks an entry, or the last that stands. Gives its number, or `None` if there is no such entry.
    pub fn undo(&mut self, id: Option<i64>) -> Result<Option<i64>, Error> {
        let query = "UPDATE entries SET undone = 1 WHERE NOT undone AND id = coalesce(?, (SELECT max(id) FROM entries WHERE NOT undone)) RETURNING id";
        self.transact(TransactionBehavior::Immediate, |file, is_started| {
            if is_started { file.query_row(query, [id], |row| row.get(0)).optional() } else { Ok(None) }
        })
    }

    /// Oldest first, the undone ones too.
    pub fn entries(&mut self) -> Result<Vec<Entry>, Error> {
        let read = |file: &Transaction, is_started| if is_started { read_entries(file) } else { Ok(Vec::new()) };
        self.transact(TransactionBehavior::Deferred, read)
    }
}

fn connect(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    /// Windows takes 260 characters, and SQLite adds `-journal`.
    const LONGEST_PLAIN_PATH: usize = 240;
    match path.canonicalize() {
        Ok(whole) if cfg!(windows) && whole.as_os_str().len() > LONGEST_PLAIN_PATH => {
            Connection::open_with_flags_and_vfs(whole, flags, "win32-longpath")
        }
        // From "./", so that no name is taken for one of SQLite's special ones.
        _ => Connection::open_with_flags(Path::new(".").join(path), flags),
    }
}

fn read_entries(file: &Transaction) -> rusqlite::Result<Vec<Entry>> {
    let tool =
        |row: &Row| Ok::<_, rusqlite::Error>(ToolKey { station: row.get("station")?, offset: row.get("tool_offset")? });
    let usage = |row: &Row<'_>| {
        Ok(Usage {
            tool: tool(row)?,
            name: row.get("name")?,
            life_used: row.get("life_used")?,
            cut_min: row.get("cut_min")?,
            conditions: [row.get("v_m_min")?, row.get("f_mm_rev")?, row.get("ap_mm")?],
            exponent: row.get("m")?,
        })
    };
    let mut of_entry = file.prepare("SELECT * FROM usage WHERE entry = ? ORDER BY rowid")?;
    let entry = |row: &Row<'_>| {
        let id: i64 = row.get("id")?;
        let event = match row.get("program")? {
            Some(program) => Event::Parts {
                program,
                parts: row.get("parts")?,
                tools: of_entry.query_map([id], usage)?.collect::<Result<_, _>>()?,
            },
            None => Event::Change { tool: tool(row)?, worn: row.get("worn")? },
        };
        Ok(Entry { id, time: row.get("time")?, machine: row.get("machine")?, event, undone: row.get("undone")? })
    };
    file.prepare("SELECT * FROM entries ORDER BY id")?.query_map([], entry)?.collect()
}
