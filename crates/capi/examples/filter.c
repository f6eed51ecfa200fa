/* Converts standard input to standard output: filter FROM TO
 * But for the names, this is the loop that any program has around iconv(3). */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <iso2022_iconv.h>

/* Converts until the input is used up or at fault. Returns 0 or an errno. */
static int pump(iso2022_iconv_t cd, char **in, size_t *in_left) {
    int error;
    do {
        char output[4096], *out = output;
        size_t room = sizeof output;
        error = iso2022_iconv(cd, in, in_left, &out, &room) == (size_t)-1 ? errno : 0;
        fwrite(output, 1, sizeof output - room, stdout);
    } while (error == E2BIG);
    return error;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: filter FROM TO\n", stderr);
        return 2;
    }
    iso2022_iconv_t cd = iso2022_iconv_open(argv[2], argv[1]);
    if (cd == (iso2022_iconv_t)-1) {
        perror("iso2022_iconv_open");
        return 2;
    }

    char input[4096];
    size_t left = 0, count, total = 0;
    int error = 0;
    while (error != EILSEQ && (count = fread(input + left, 1, sizeof input - left, stdin)) > 0) {
        char *in = input;
        left += count;
        total += count;
        error = pump(cd, &in, &left);
        memmove(input, in, left); /* The start of a character waits for its end. */
    }
    if (error) {
        const char *fault = iso2022_iconv_fault(cd);
        fprintf(stderr, "byte %zu: %s\n", total - left, fault ? fault : "the input is cut short");
    }
    pump(cd, NULL, NULL);
    iso2022_iconv_close(cd);
    return ferror(stdin) || fflush(stdout) || ferror(stdout) ? 2 : error != 0;
}
