"""Writes tickets.csv beside this file: made-up messages to a web shop's help desk."""

import csv
import random
import re
import sys
from pathlib import Path

# A topic is a list of templates, in which one choice of each {a|b} is taken.
TOPICS = [
    [
        "My {parcel|delivery|package} {still hasn't arrived|is a week late|never arrived}.",
        "The tracking page has {not changed|said in transit} {since Monday|for nine days}, "
        "so where is my {parcel|delivery}?",
        "{When will|Why won't} the courier deliver my {parcel|package}? It is {late|overdue}.",
        "The delivery was due {yesterday|on Friday|last week}, but no {parcel|courier} came.",
    ],
    [
        "I {forgot|lost|can't remember} my password and {cannot log in|am locked out}.",
        "The link to reset my password {has expired|never comes|gives an error}.",
        "{Logging in|Signing in} fails with {invalid|wrong} password, even after {a|the} reset.",
        "How do I {reset|change|recover} the password of my {account|login}?",
    ],
    [
        "My {credit card|card|bank account} was charged twice for {one|the same} purchase.",
        "I see a {double|duplicate|second} charge of {19|45|120} euros on my card statement.",
        "You {billed|charged} me twice {this morning|at checkout}. {Reverse|Undo} one payment.",
    ],
    [
        "The {jacket|shirt|dress|coat} is too {small|tight|big}. Can I have another size?",
        "I need a {larger|smaller} size, as the {trousers|jeans|shoes} {don't fit|fit badly}.",
        "You sent the wrong size: I wear {a medium|a large} and the {sweater|shirt} doesn't fit.",
    ],
    [
        "The app {crashes|freezes|closes} {on startup|when I open the basket|on every search}.",
        "Since the {last|latest} update the {Android|iPhone} app {keeps crashing|won't start}.",
        "Your app shows a {blank|white} screen and then crashes on my {phone|tablet}.",
    ],
    [
        "The {vase|mirror|teapot|lamp} came {broken|cracked|in pieces}, and I want a replacement.",
        "The {glass|lid|frame} was {cracked|shattered|damaged} when I unpacked it.",
        "Two of the {plates|mugs|bowls} are {broken|chipped}. I attach photos of the damage.",
    ],
    [
        "{Cancel|Stop|End} my {premium|monthly|yearly} subscription before it renews.",
        "How {do|can} I cancel my {subscription|membership}? I {no longer use it|am moving away}.",
        "I want to cancel the subscription {at the end of the month|today|after the trial}.",
    ],
    [
        "The {discount|promo|voucher} code from your {newsletter|flyer} is {rejected|invalid}.",
        "My {coupon|discount code} for {10|15|20} percent off {does nothing|says expired}.",
        "Where do I enter a {discount|promo|coupon} code? The price {stays the same|is unchanged}.",
    ],
]
SIZES = [90, 80, 70, 60, 55, 45, 40, 40]
OPENINGS = "{||||Hi, |Hello, |Good morning. }"
CLOSINGS = "{|||| Thanks.| Please help.| Thank you!}"


def fill(template: str, rng: random.Random) -> str:
    return re.sub(r"\{(.*?)\}", lambda choices: rng.choice(choices[1].split("|")), template)


def ticket(templates: list[str], rng: random.Random) -> str:
    opening, text = fill(OPENINGS, rng), fill(rng.choice(templates), rng)
    if opening.endswith(", ") and not text.startswith("I "):
        text = text[0].lower() + text[1:]
    return opening + text + fill(CLOSINGS, rng)


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    rng = random.Random(1)
    texts = [
        ticket(topic, rng) for topic, size in zip(TOPICS, SIZES, strict=True) for _ in range(size)
    ]
    rng.shuffle(texts)
    with (folder / "tickets.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(f"T{number}", text) for number, text in enumerate(texts, 1001)]
        csv.writer(file, lineterminator="\n").writerows([("ticket_id", "message"), *rows])


if __name__ == "__main__":
    main()
