/* Every buffer is on the heap at its exact size, so that valgrind sees a step past its end. */

#include <assert.h>
#include <errno.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include <iso2022_iconv.h>

#define FAILED ((size_t)-1)

/* Makes one call, a flushing one if `input` is NULL, and checks all that it does. */
static void expect(iconv_t cd, const char *input, size_t room, int error, size_t unread,
                   const char *written) {
    size_t in_left = input ? strlen(input) : 0, length = in_left, out_left = room;
    char *from = input ? memcpy(malloc(length), input, length) : NULL, *to = malloc(room);
    char *in = from, *out = to;

    size_t result = iso2022_iconv(cd, &in, &in_left, &out, &out_left);
    assert(error ? result == FAILED && errno == error : result == 0);
    assert(in_left == unread && (!input || in == from + length - unread));
    assert(out == to + strlen(written) && out_left == room - strlen(written));
    assert(memcmp(to, written, strlen(written)) == 0);
    assert((iso2022_iconv_fault(cd) != NULL) == (error == EILSEQ));
    free(from);
    free(to);
}

static void decoding(void) {
    iconv_t cd = iso2022_iconv_open("UTF-8", "ISO-2022-JP");
    expect(cd, "a\033$", 8, EINVAL, 2, "a");
    expect(cd, "\033$BF|K\\", 5, E2BIG, 2, "日");
    expect(cd, "K\\8", 8, EINVAL, 1, "本");
    expect(cd, "8l\"/", 8, EILSEQ, 2, "語");
    assert(strstr(iso2022_iconv_fault(cd), "unused-position: "));
    assert(iso2022_iconv(cd, NULL, NULL, NULL, NULL) == 0);
    expect(cd, "8l", 2, 0, 0, "8l");
    assert(iso2022_iconv_close(cd) == 0);
}

static void encoding(void) {
    iconv_t cd = iso2022_iconv_open("ISO-2022-JP", "UTF-8");
    expect(cd, "日", 4, E2BIG, 3, "");
    expect(cd, "日☃", 8, EILSEQ, 3, "\033$BF|");
    expect(cd, NULL, 2, E2BIG, 0, "");
    expect(cd, NULL, 3, 0, 0, "\033(B");
    expect(cd, "", 1, 0, 0, "");
    assert(iso2022_iconv_close(cd) == 0);
}

/* The vector kernels work on blocks, and must keep within buffers of any length. */
static void every_length(void) {
    char input[512] = "\033$B", text[512] = "";
    iconv_t cd = iso2022_iconv_open("UTF-8", "ISO-2022-JP");
    for (int count = 0; count < 150; count++) {
        strcat(input, "F|");
        strcat(text, "日");
        expect(cd, input, strlen(text), 0, 0, text);
    }
    assert(iso2022_iconv_close(cd) == 0);
}

static void locale(void) {
    assert(setlocale(LC_CTYPE, "C.UTF-8"));
    iconv_t cd = iso2022_iconv_open("", "EUC-JP");
    expect(cd, "\306\374", 3, 0, 0, "日");
    assert(iso2022_iconv_close(cd) == 0);
}

static void misuse(void) {
    iconv_t none = (iconv_t)-1;
    assert(iso2022_iconv_open("UTF-8", "nonsense") == none && errno == EINVAL);
    assert(iso2022_iconv_open("UTF-8", "\377") == none && errno == EINVAL);
    assert(iso2022_iconv_open(NULL, NULL) == none && errno == EINVAL);
    assert(iso2022_iconv(none, NULL, NULL, NULL, NULL) == FAILED && errno == EBADF);
    assert(iso2022_iconv_close(none) == -1 && errno == EBADF);
    assert(iso2022_iconv_close(NULL) == -1 && errno == EBADF);
    assert(iso2022_iconv_fault(none) == NULL);

    char input[] = "a", *in = input;
    size_t left = 1;
    iconv_t cd = iso2022_iconv_open("UTF-8", "ASCII");
    assert(iso2022_iconv(cd, &in, &left, NULL, NULL) == FAILED && errno == E2BIG && left == 1);
    assert(iso2022_iconv_close(cd) == 0);
}

int main(void) {
    decoding();
    encoding();
    every_length();
    locale();
    misuse();
    return 0;
}
