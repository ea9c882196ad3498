package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Compares results with DuckDB's, in memory and spilling, on the IEEE's registries of MAC addresses from Debian's
 * {@code ieee-data}. They have CRLF, quoted line breaks, padded names, empty values and keys with a thousand rows. DuckDB
 * also writes them as JSON Lines, with a column of decimals added, and makes a later edition to compare with.
 */
@Tag("slow")
class DuckDbTest {
    private static final Path REGISTRIES = Path.of("/usr/share/ieee-data");
    private static final String NAME = "Organization Name";
    private static final String ADDRESS = "Organization Address";
    private static final String COLUMNS = "Registry, Assignment, \"" + NAME + "\", \"" + ADDRESS + "\"";

    @TempDir
    static Path directory;

    private static Connection duckDb;

    @BeforeAll
    static void writeTheFiles() throws SQLException, IOException {
        assertThat(REGISTRIES).as("Install ieee-data").isDirectory();
        duckDb = DriverManager.getConnection("jdbc:duckdb:");
        execute("SET autoinstall_known_extensions = false");
        for (String name : new String[] {"oui", "mam"}) {
            Path file = Files.copy(REGISTRIES.resolve(name + ".csv"), directory.resolve(name + ".csv"));
            execute("CREATE TABLE " + name + " AS FROM " + read(file));
            save(name, "FROM " + name, "jsonl");
        }
        for (String format : new String[] {"csv", "jsonl"}) {
            save(
                    "priced",
                    "SELECT *, (hash(Assignment) % 2000000)::DECIMAL(9, 2) * 0.01 - 5000 AS price FROM oui",
                    format);
            save("later", """
                    SELECT * REPLACE (if(hash(Assignment) % 7 = 0, 'Moved', "Organization Address") AS "Organization Address")
                    FROM oui WHERE hash(Assignment) % 11 > 0 UNION ALL FROM mam ORDER BY 4
                    """, format);
        }
    }

    @AfterAll
    static void disconnect() throws SQLException {
        if (duckDb != null) {
            duckDb.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void groupGivesItsRowsInItsOrder(String format) throws Exception {
        Path priced = file("priced", format);
        FileGroup group =
                FileGroup.of(priced).by(NAME).count().sum("price").min("price").max("Assignment");

        compare(group, format, """
                SELECT row_number() OVER (), %s, count::INT, sum_price::DECIMAL(18, 4), min_price::DECIMAL(18, 4), max_Assignment FROM ours
                """.formatted(key("ours", NAME, format)), """
                SELECT row_number() OVER (ORDER BY k), * FROM (
                    SELECT %s AS k, count(*), sum(price::DECIMAL(18, 4)), min(price::DECIMAL(18, 4)), max(Assignment) FROM %s t GROUP BY k)
                """.formatted(
                        key("t", NAME, format), read(priced)));
    }

    @ParameterizedTest
    @CsvSource({"csv, price", "csv, price:desc", "jsonl, price:desc"})
    void anUntypedKeyGivesItsOrderOfDecimals(String format, String key) throws Exception {
        Path priced = file("priced", format);

        compare(
                FileSort.of(priced).by(key, "Assignment"),
                format,
                "SELECT row_number() OVER (), Assignment FROM ours",
                "SELECT row_number() OVER (ORDER BY price::DECIMAL(18, 4) %s, Assignment), Assignment FROM %s"
                        .formatted(key.endsWith("desc") ? "DESC" : "", read(priced)));
    }

    @Test
    void anUntypedKeyOfDecimalsGroupsAndJoinsAsItDoes() throws Exception {
        Path priced = file("priced", "csv");

        compare(
                FileGroup.of(priced).by("price").count().max("Assignment"),
                "csv",
                "SELECT row_number() OVER (), price, count::INT, max_Assignment FROM ours",
                "SELECT row_number() OVER (ORDER BY price::DECIMAL(18, 4)), price, count(*), max(Assignment) FROM %s GROUP BY price"
                        .formatted(read(priced)));
        compare(
                FileJoin.of(priced, priced).by("price"),
                "csv",
                "SELECT price, Assignment, Assignment_right FROM ours",
                "SELECT price, l.Assignment, r.Assignment FROM %1$s l JOIN %1$s r USING (price)"
                        .formatted(read(priced)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void perGivesItsTopThree(String format) throws Exception {
        Path oui = file("oui", format);

        compare(
                FileSort.of(oui).per(NAME).by("Assignment:desc").limit(3),
                format,
                "FROM ours",
                "FROM %s t QUALIFY row_number() OVER (PARTITION BY %s ORDER BY Assignment DESC) <= 3"
                        .formatted(read(oui), key("t", NAME, format)));
    }

    @ParameterizedTest
    @CsvSource({
        "csv, INNER",
        "csv, LEFT",
        "csv, RIGHT",
        "csv, FULL",
        "csv, ANTI",
        "csv, SEMI",
        "jsonl, FULL",
        "jsonl, ANTI",
        "jsonl, SEMI"
    })
    void joinGivesItsRows(String format, FileJoin.Type type) throws Exception {
        Path left = file("oui", format);
        Path right = file(type == FileJoin.Type.SEMI ? "later" : "mam", format);
        String column = type == FileJoin.Type.LEFT || type == FileJoin.Type.RIGHT ? ADDRESS : NAME;
        String other = '"' + (column.equals(NAME) ? ADDRESS : NAME);
        String ofLeft = "l.Registry, l.Assignment, l." + other + "\", ";
        boolean onlyLeft = type == FileJoin.Type.ANTI || type == FileJoin.Type.SEMI;
        String ourRight = onlyLeft ? "" : ", Registry_right, Assignment_right, " + other + "_right\"";
        String theirKey = onlyLeft
                ? key("l", column, format)
                : "coalesce(%s, %s)".formatted(key("l", column, format), key("r", column, format));
        String theirRight = onlyLeft ? "" : ", r.Registry, r.Assignment, r." + other + '"';

        compare(
                FileJoin.of(left, right).by(column).type(type),
                format,
                "SELECT " + ofLeft + key("l", column, format) + ourRight + " FROM ours l",
                "SELECT %s FROM %s l %s JOIN %s r ON %s = %s"
                        .formatted(
                                ofLeft + theirKey + theirRight,
                                read(left),
                                type,
                                read(right),
                                key("l", column, format),
                                key("r", column, format)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void diffGivesItsRows(String format) throws Exception {
        Path old = file("oui", format);
        Path later = file("later", format);

        compare(
                FileDiff.of(old, later).by("Assignment"),
                format,
                "SELECT change, " + COLUMNS + " FROM ours",
                """
                WITH gone AS (FROM %1$s EXCEPT ALL FROM %2$s), come AS (FROM %2$s EXCEPT ALL FROM %1$s),
                    g AS (SELECT *, row_number() OVER (PARTITION BY Assignment) AS n FROM gone),
                    c AS (SELECT *, row_number() OVER (PARTITION BY Assignment) AS n FROM come)
                SELECT 'before', %3$s FROM g SEMI JOIN c USING (Assignment, n)
                UNION ALL SELECT 'removed', %3$s FROM g ANTI JOIN c USING (Assignment, n)
                UNION ALL SELECT 'after', %3$s FROM c SEMI JOIN g USING (Assignment, n)
                UNION ALL SELECT 'added', %3$s FROM c ANTI JOIN g USING (Assignment, n)
                """.formatted(read(old), read(later), COLUMNS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void meansAndTheGroupOfAWholeFileAreItsOwn(String format) throws Exception {
        Path priced = file("priced", format);
        Written whole = Written.of(
                FileGroup.of(priced).count().sum("price").mean("price").min("price"), SortOptions.defaults());
        Path saved = Files.write(file("whole", format), whole.bytes());

        // Its mean is a double, so the two are compared as far as that goes.
        compare(
                FileGroup.of(priced).by(NAME).count().mean("price"),
                format,
                "SELECT %s, round(mean_price::DOUBLE * count::INT, 4) FROM ours".formatted(key("ours", NAME, format)),
                "SELECT %s AS k, round(avg(price::DECIMAL(18, 4)) * count(*), 4) FROM %s t GROUP BY k"
                        .formatted(key("t", NAME, format), read(priced)));
        assertThat(whole.rows()).isOne();
        assertThat(count("""
                SELECT count::INT, sum_price::DECIMAL(18, 4), round(mean_price::DOUBLE, 9), min_price::DECIMAL(18, 4) FROM %s INTERSECT
                SELECT count(*), sum(p), round(avg(p), 9), min(p) FROM (SELECT price::DECIMAL(18, 4) AS p FROM %s)
                """.formatted(read(saved), read(priced)))).isOne();
    }

    /** The later edition lacks the price, and some of its addresses have changed. */
    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void diffLeavesOutTheColumnsThatItDoes(String format) throws Exception {
        Path old = file("priced", format);
        Path later = file("later", format);
        String kept = "SELECT Registry, Assignment, \"" + NAME + "\" FROM ";

        compare(
                FileDiff.of(old, later).ignore(ADDRESS, "price"),
                format,
                "FROM ours",
                "SELECT 'removed', * FROM (%1$s EXCEPT ALL %2$s) UNION ALL SELECT 'added', * FROM (%2$s EXCEPT ALL %1$s)"
                        .formatted(kept + read(old), kept + read(later)));
    }

    /** The two queries must give the same rows, where the table {@code ours} is the job's result. */
    private static <J extends FileJob<J>> void compare(J job, String format, String ours, String theirs)
            throws Exception {
        Written inMemory = Written.of(job, SortOptions.defaults());
        Written spilled = Written.of(job, SortOptions.defaults().memory("256KiB"));
        execute("CREATE OR REPLACE TABLE ours AS FROM " + read(Files.write(file("ours", format), spilled.bytes())));
        execute("CREATE OR REPLACE TABLE theirs AS " + theirs);

        assertThat(inMemory.stats().spilledBytes()).isZero();
        assertThat(spilled.stats().spilledBytes()).isPositive();
        assertThat(spilled.text().equals(inMemory.text())).isTrue();
        assertThat(spilled.rows()).isEqualTo(count("FROM theirs")).isGreaterThan(1000);
        assertThat(count(ours)).isEqualTo(spilled.rows());
        assertThat(count("(" + ours + ") EXCEPT ALL FROM theirs")).isZero();
    }

    /** A key of CSV has no blanks around it, an accent is joined to its letter, and an empty key is null. */
    private static String key(String table, String column, String format) {
        String value = "nfc_normalize(" + table + ".\"" + column + "\")";
        return "nullif(" + (format.equals("csv") ? "trim(" + value + ", ' ' || chr(9))" : value) + ", '')";
    }

    private static Path file(String name, String format) {
        return directory.resolve(name + "." + format);
    }

    private static String read(Path file) {
        return file.toString().endsWith(".csv")
                ? "read_csv('" + file
                        + "', all_varchar = true, header = true, delim = ',', quote = '\"', escape = '\"')"
                : "read_json('" + file + "', sample_size = -1)";
    }

    private static void save(String name, String query, String format) throws SQLException {
        execute("COPY (" + query + ") TO '" + file(name, format) + "' (FORMAT " + format.replace("jsonl", "json")
                + ")");
    }

    private static void execute(String sql) throws SQLException {
        try (Statement statement = duckDb.createStatement()) {
            statement.execute(sql);
        }
    }

    private static long count(String query) throws SQLException {
        try (Statement statement = duckDb.createStatement();
                ResultSet result = statement.executeQuery("SELECT count(*) FROM (" + query + ")")) {
            result.next();
            return result.getLong(1);
        }
    }
}
