/* Words that say nothing of a topic by themselves. One list serves all languages, so it leaves out
 * what means something in English, such as German "hat" and French "car". */
#include <pthread.h>
#include <stdlib.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include "core/text/characters.h"
#include "core/text/words/words.h"

static const char NEGATIONS[] =
    "not no never cannot can't cant won't wont don't dont doesn't doesnt didn't didnt isn't isnt "
    "hasn't hasnt haven't havent wasn't weren't aren't couldn't wouldn't without unable "
    "nicht kein keine ohne pas sans non não sem sin niet geen не нет без 不 没 没有 未 无法 不能 "
    "ไม่";

static const char DEGREES[] = "how too still";

static const char PARTICLES[] = "up out off down back ない ません";

static const char FILLERS[] =
    /* English */
    "about above after again against all also am an and another any anyone anything are as at be "
    "because been before being below between both but by can could did do does doing done during "
    "each either else even ever every few for from further get gets getting got had has have "
    "having "
    "he hello her here hers hey hi him his however i'd i'll i'm i've if im in into is it it's "
    "its itself ive just know let let's like many may me might mine more most much must my myself "
    "need needs nor now of ok okay on once one only onto or other our ours over own please "
    "possible "
    "really regards same say see seems shall she should since so some someone something such "
    "tell than thank thanks that that's the their them then there there's these they this those "
    "though through to under until upon us use used using very via want wanted was way we "
    "we're "
    "we've were what what's whats when where whether which while who whom whose why will with "
    "within "
    "would yes yet you you're your yours dear able already give go goes going happen happened "
    "happening help keep keeps made make mean means think thought tried try trying "
    /* German */
    "aber als auch auf aus bei bin bitte das dass dem den der des die diese dieser ein eine einem "
    "einen einer er es für habe haben ich ihr ihre ist kann mein meine meinem meinen meiner mich "
    "mir mit nach noch nur oder schon sehr seit sich sie sind um und uns vom von vor warum wenn "
    "werden wie wir wird wo wurde zu zum zur über "
    /* French */
    "au aux avec c'est ce ces cette comment dans de depuis du elle en est et il j'ai je la le les "
    "ma mais mes mon ne nous ou où par pourquoi qu'il que qui sa se ses sont suis sur très un une "
    "vos votre vous été être "
    /* Spanish, Portuguese and Italian */
    "al como cómo con cuando del desde donde el esta este esto está ha las lo los mi mis muy más "
    "para pero por porque puedo qué si su sus tengo una uno ya yo ao aos com da dos em eu foi meu "
    "minha na nas nos os pela pelo uma você che della delle dei di gli ho mia mio nel per più sono "
    /* Dutch */
    "aan bij dat deze dit een heb het ik mijn naar ook op te van voor wat zijn "
    /* Russian */
    "бы был была было быть во вот все вы да для до его если есть же за из или как когда меня мне "
    "мой моя мы на но он она они от по почему при со так то уже что это "
    /* Chinese and Japanese */
    "的 了 是 在 我 你 他 她 它 们 和 与 也 都 就 很 吗 呢 吧 啊 有 这 那 个 把 被 给 请 要 想 会 "
    "能 还 又 为 "
    "我的 我们 你们 你好 您好 什么 怎么 为什么 如何 可以 这个 那个 一个 一直 已经 还是 但是 因为 "
    "所以 请问 谢谢 "
    "私 方 何 下さい "
    /* Thai */
    "ของ และ ที่ ใน ได้ ให้ เป็น มี จะ ฉัน ผม ครับ ค่ะ การ ความ กับ แล้ว ยัง";

typedef struct {
    Bytes word;
    WordKind kind;
} Listed;

static Listed listed[(sizeof NEGATIONS + sizeof DEGREES + sizeof PARTICLES + sizeof FILLERS) / 2];
static size_t listed_count;

static int compare_listed(const void *left, const void *right) {
    Bytes a = ((const Listed *)left)->word, b = ((const Listed *)right)->word;
    return a.size != b.size ? (a.size > b.size) - (a.size < b.size)
                            : memcmp(a.data, b.data, a.size);
}

static void list(const char *words, WordKind kind) {
    for (size_t size; (size = strcspn(words, " ")) > 0; words += size + (words[size] == ' '))
        listed[listed_count++] = (Listed){{words, size}, kind};
}

static void list_all(void) {
    list(NEGATIONS, WORD_NEGATION);
    list(DEGREES, WORD_DEGREE);
    list(PARTICLES, WORD_PARTICLE);
    list(FILLERS, WORD_FILLER);
    qsort(listed, listed_count, sizeof *listed, compare_listed);
}

/* Not a number or one letter, nor hiragana alone, which mostly spells Japanese grammar. */
static bool has_content(Bytes word) {
    size_t characters = 0, letters = 0;
    for (; word.size > 0; characters++) {
        UChar32 character = take_character(&word);
        if (u_hasBinaryProperty(character, UCHAR_IDEOGRAPHIC))
            return true;
        letters += u_isalpha(character) && !uscript_hasScript(character, USCRIPT_HIRAGANA);
    }
    return letters > 0 && characters > 1;
}

WordKind word_kind(Bytes folded) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_all);
    const Listed *found =
        bsearch(&(Listed){.word = folded}, listed, listed_count, sizeof *listed, compare_listed);
    return found ? found->kind : has_content(folded) ? WORD_CONTENT : WORD_FILLER;
}
