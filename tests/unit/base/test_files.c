#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "masref/files.h"
#include "support.h"

#define BYTES_FILE(literal) bytes_file(literal, sizeof(literal) - 1)

static const char *bytes_file(const char *bytes, size_t size)
{
    const char *path = temporary_path("bytes");
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    assert_int_equal(fwrite(bytes, 1, size, stream), size);
    fclose(stream);
    return path;
}

static void expect_text(const char *path, const char *expected, size_t warnings)
{
    mas_messages messages = {0};
    char *text = NULL;
    assert_ok(mas_read_text(path, &text, &messages), &messages);
    assert_string_equal(text, expected);
    assert_int_equal(messages.warning_count, warnings);
    free(text);
}

static void expect_refusal(const char *path, const char *part)
{
    mas_messages messages = {0};
    char *text = NULL;
    assert_int_equal(mas_read_text(path, &text, &messages), MAS_BAD_INPUT);
    assert_null(text);
    assert_contains(messages.error, path);
    assert_contains(messages.error, part);
}

static mas_status write_text(const char *path, const char *text, mas_messages *messages)
{
    mas_output output;
    const mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    fputs(text, output.stream);
    return mas_output_finish(&output, messages);
}

static void expect_no_temporary_file(void)
{
    glob_t found;
    assert_int_equal(glob(temporary_path(".masref-*"), 0, NULL, &found), GLOB_NOMATCH);
}

static void encodings_and_line_ends_give_the_same_text(void **state)
{
    (void)state;
    const char *const expected = "n\xC3\xB4\nt\n";
    expect_text(BYTES_FILE("n\xC3\xB4\rt\r"), expected, 0);
    expect_text(BYTES_FILE("\xEF\xBB\xBFn\xC3\xB4\r\nt\r\n\x1A"), expected, 0);
    expect_text(BYTES_FILE("\xFF\xFEn\0\xF4\0\r\0\n\0t\0\n\0"), expected, 0);
    expect_text(BYTES_FILE("\xFE\xFF\0n\0\xF4\0\n\0t\0\n"), expected, 0);
    expect_text(BYTES_FILE("n\0\xF4\0\n\0t\0\n\0"), expected, 0);
    expect_text(BYTES_FILE("n\xF4\nt\n"), expected, 1);
    expect_text(BYTES_FILE(""), "", 0);
}

static void what_is_not_text_is_refused(void **state)
{
    (void)state;
    expect_refusal(temporary_path("absent"), "cannot read");
    expect_refusal(temporary_path("."), "cannot read");
    expect_refusal(BYTES_FILE("PK\3\4\0\0"), "not a text file");
    expect_refusal(BYTES_FILE("\xFF\xFEn\0t"), "byte 5 is not UTF-16LE");
    const char *large = BYTES_FILE("");
    assert_int_equal(truncate(large, (off_t)MAS_LARGEST_FILE_MIB * 1024 * 1024 + 1), 0);
    expect_refusal(large, "limit of 512 MiB");
}

static void replacing_keeps_links_and_permissions(void **state)
{
    (void)state;
    const char *target = temporary_file("target", "old");
    const char *link = temporary_path("link");
    assert_int_equal(chmod(target, 0660), 0);
    assert_int_equal(symlink("target", link), 0);
    mas_messages messages = {0};
    assert_ok(write_text(link, "new", &messages), &messages);
    expect_text(target, "new", 0);
    struct stat about;
    assert_int_equal(stat(target, &about), 0);
    assert_int_equal(about.st_mode & 0777U, 0660);
    expect_no_temporary_file();
}

static void an_abandoned_output_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = temporary_file("abandoned", "old");
    mas_messages messages = {0};
    mas_output output;
    assert_ok(mas_output_open(&output, path, &messages), &messages);
    fputs("new", output.stream);
    mas_output_abandon(&output);
    expect_text(path, "old", 0);
    expect_no_temporary_file();
}

static void a_failed_write_leaves_the_old_file(void **state)
{
    (void)state;
    const char *path = temporary_file("full", "old");
    mas_messages messages = {0};
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    const mas_status status = write_text(path, "more than four bytes", &messages);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, MAS_CANNOT_WRITE);
    assert_contains(messages.error, "full: cannot write");
    expect_text(path, "old", 0);
    expect_no_temporary_file();
    assert_int_equal(write_text(temporary_path("no/folder"), "", &messages), MAS_CANNOT_WRITE);
}

static void a_pipe_is_written_to_and_not_replaced(void **state)
{
    (void)state;
    const char *path = temporary_path("pipe");
    assert_int_equal(mkfifo(path, 0600), 0);
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    mas_messages messages = {0};
    assert_ok(write_text(path, "new", &messages), &messages);
    char got[8] = "";
    assert_int_equal(read(reader, got, sizeof got - 1), 3);
    assert_string_equal(got, "new");
    close(reader);
}

/* Origin: published, the examples of FIPS 180-4. */
static void digests_are_the_published_ones(void **state)
{
    (void)state;
    static const char *const examples[][2] = {
        {"abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
        {"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq",
         "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1"}};
    char digest[MAS_SHA256_SIZE];
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(mas_file_sha256(temporary_file("digested", examples[i][0]), digest),
                         MAS_OK);
        assert_string_equal(digest, examples[i][1]);
    }
    assert_int_equal(mas_file_sha256(temporary_path("."), digest), MAS_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodings_and_line_ends_give_the_same_text),
        cmocka_unit_test(digests_are_the_published_ones),
        cmocka_unit_test(what_is_not_text_is_refused),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(an_abandoned_output_leaves_the_old_file),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test(a_pipe_is_written_to_and_not_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
