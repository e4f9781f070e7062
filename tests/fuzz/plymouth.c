/* The target for what reaches a boot splash: Plymouth's requests, the boot times, and keys. */
#include "base/utf8.h"
#include "daemon/plymouth/report.h"
#include "daemon/prompt/line.h"
#include "fuzz/fuzz.h"

static void check_printable(const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text); at < end;) {
        uint32_t code = fbs_next_utf8(&at, end);

        REQUIRE(code == '\n' || (code >= ' ' && code != 0x7f && code != FBS_NOT_UTF8));
    }
}

static void check_encoding(const struct fbs_plymouth_request *request)
{
    char bytes[FBS_PLYMOUTH_MAX_REQUEST];
    size_t size = fbs_plymouth_encode(bytes, request->command, request->text);
    struct fbs_plymouth_request again;

    REQUIRE(fbs_plymouth_parse(bytes, size - 1, &again) == 0);
    REQUIRE(fbs_plymouth_parse(bytes, size, &again) == (int)size);
    REQUIRE(again.command == request->command && strcmp(again.text, request->text) == 0);
}

static void obey(struct fbs_boot_report *report, const struct fbs_plymouth_request *request)
{
    const char *mode = report->mode;
    double before = report->progress.percent;
    char line[64];

    if (request->command == FBS_PLYMOUTH_STATUS)
        fbs_report_status(report, request->text);
    else if (request->command == FBS_PLYMOUTH_SHOW_MESSAGE)
        fbs_report_message(report, request->text);
    else if (request->command == FBS_PLYMOUTH_HIDE_MESSAGE)
        fbs_report_hide_message(report, request->text);
    else if (request->command == FBS_PLYMOUTH_CHANGE_MODE)
        fbs_report_mode(report, request->text);
    else if (request->command == FBS_PLYMOUTH_SYSTEM_UPDATE)
        fbs_report_percent(report, request->text);
    else
        fbs_progress_pass_time(&report->progress, (unsigned char)request->command);
    REQUIRE(report->progress.percent <= 100);
    REQUIRE(report->progress.percent >= before || report->mode != mode);
    check_printable(report->status);
    check_printable(report->message);
    while (fbs_report_list_unit(report, line, sizeof line))
        REQUIRE(!strchr(line, '\n'));
}

static void check_typing(const char *keys, size_t size)
{
    struct fbs_typed_line line = {0};
    enum fbs_escape_state state = FBS_OUTSIDE_SEQUENCE;

    for (size_t i = 0; i < size; i++)
        if (fbs_is_plain_key(&state, keys[i], keys[i + 1], size % 2))
            fbs_line_type(&line, keys[i]);
    REQUIRE(strlen(line.text) == line.size);
    for (size_t i = line.size; i < sizeof line.text; i++)
        REQUIRE(line.text[i] == '\0');
}

/* The bytes are one connection's, and also the times of the last boot. */
void fuzz_plymouth(const char *bytes, size_t size)
{
    struct fbs_boot_report report = {0};
    struct fbs_plymouth_request request;
    int length;

    fbs_report_mode(&report, "boot");
    report.progress.last_times = (struct fbs_buffer){terminate(bytes, size), size, size + 1};
    check_typing(report.progress.last_times.bytes, size);
    for (; (length = fbs_plymouth_parse(bytes, size, &request)) > 0; size -= (size_t)length) {
        REQUIRE((size_t)length <= size && length <= FBS_PLYMOUTH_MAX_REQUEST);
        check_encoding(&request);
        obey(&report, &request);
        bytes += length;
    }
    /* Otherwise a full buffer could wait for more. */
    REQUIRE(length < 0 || size < FBS_PLYMOUTH_MAX_REQUEST);
    fbs_progress_finish(&report.progress);
}
