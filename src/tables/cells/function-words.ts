// Words that say nothing of a text's subject.

/** By language, with the stems that an apostrophe leaves. */
const LISTS = [
  `the an and or but nor of to in on at by for from with without into onto about as than then so if because while until
  is are was were be been being am it its this that these those there here my me mine we us our you your he she him his her
  they them their do does did doing done have has had having can cannot could will would shall should may might must not no
  yes don doesn didn isn aren wasn weren hasn haven hadn won wouldn couldn shouldn ve ll re im ive dont cant what which who
  whom whose when where why how all any some each every both other another such same only just also very too more most much
  many still yet already again ever now up down out off over back after before through between during against get gets got
  getting gotten go goes going went make makes made making want wants wanted need needs needed like know let tell say says
  said see seem seems please thanks thank hi hello help able way one something anything someone really try trying tried
  use using used take takes taking think give`,
  `der die das den dem des ein eine einen einem einer eines und oder aber nicht kein keine ist sind war waren bin wird werden
  wurde hat habe haben kann können ich du er sie es wir ihr mein meine meinen meiner mich mir sich zu zum zur im in am an auf
  aus bei mit nach von vom vor für über um wie was wann wo warum wenn dass auch noch nur schon sehr so als bitte`,
  `le la les un une des du de et ou mais ne pas est sont était être ai avez avoir été je tu il elle nous vous ils elles mon ma
  mes votre vos son sa ses ce cet cette ces se me en au aux dans sur pour par avec sans que qui qu quoi comment quand où
  pourquoi plus très peux on`,
  `el la los las un una unos de del al en con sin por para que qué como cómo cuando cuándo donde dónde pero no es son está
  están fue ser he ha han hay mi mis tu su sus me te se lo le yo este esta esto muy más ya puedo quiero`,
  `il lo la gli le un una uno di del della dei da in con su per che come quando dove perché ma non sono ho ha hanno mio mia mi
  si al alla nel nella questo questa più molto posso`,
  `os as um uma de do da dos das em no na nos nas com sem por para que como quando onde mas não são está foi ser tem eu meu
  minha seu sua me se ao este esta isso muito mais já posso`,
  `de het een en of maar niet geen is zijn was wordt heb heeft kan ik je jij hij zij we wij mijn uw te van in op aan met voor
  naar bij om dat dit die wat hoe waar wanneer waarom ook nog er`,
  `не на по из от до за для при как что это но или он она они мы вы мне меня мой моя мою мои его ее их был была было быть есть
  так же уже еще ещё где когда почему если то все вот бы ли могу очень`,
  `في من على إلى عن مع هذا هذه التي الذي أن إن لا ما هل كيف كان هو هي أنا لم قد`,
  `का की के को में से पर है हैं था थी और या नहीं यह वह मैं मेरा मेरी मेरे क्या कैसे भी हो लिए`,
  `的 了 是 在 我 你 他 她 它 们 和 与 或 也 都 就 还 很 不 没 有 吗 呢 吧 啊 这 那 个 请 要 想 能 会 把 被 给 对 到 我们 你们 他们
  我的 你的 这个 那个 一个 什么 怎么 为什么 如何 可以 没有 不能 已经 但是 因为 所以 非常 还是 还没 今天 请问 私 僕 何 事`,
  `ที่ และ ใน ของ เป็น ไม่ ได้ มี การ จะ ให้ ว่า กับ แต่ หรือ ฉัน ผม คุณ เรา เขา นี้ นั้น มา ไป อยู่ แล้ว ยัง มาก ครับ ค่ะ ไหม อะไร อย่างไร ความ จาก ถูก
  ไม่มี ไม่ได้ ที่ไหน ด้วย ทำ`,
];

/** A language is one of the texts' if its words are at least this share as frequent as those of the commonest. */
const LEAST_SHARE = 0.5;

/**
 * The function words of the languages that some texts are in, from the number of texts that have each word. One list
 * would not do for all: "die" and "son" are content words in English.
 */
export function functionWordsOf(counts: Map<string, number>): Set<string> {
  const lists = LISTS.map((list) => list.split(/\s+/));
  const hits = lists.map((list) => list.reduce((total, word) => total + (counts.get(word) ?? 0), 0));
  const isUsed = (list: string[], place: number): boolean =>
    place === 0 || !/^[a-z]/.test(list[0]) || hits[place] >= Math.max(LEAST_SHARE * Math.max(...hits), 1);
  return new Set(lists.filter(isUsed).flat());
}
