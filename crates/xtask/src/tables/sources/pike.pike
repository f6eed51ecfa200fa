// Answers probe.rs with the Pike charset named by the argument.

int main(int argc, array(string) argv)
{
    object decoder = Charset.decoder(argv[1]);
    while (string line = Stdio.stdin->gets()) {
        string text = "";
        catch {
            text = decoder->clear()->feed(String.hex2string(line))->drain();
        };
        write("%s\n", sprintf("%X", values(text)[*]) * "+");
    }
    return 0;
}
