-- Sample rows. Every value follows from a row's id, so each run makes the same shop.

insert into category (id, slug, name, blurb, hue) values
    (1, 'black-tea',     'Black tea',     'Malty, brisk and good with milk.',        8),
    (2, 'filter-coffee', 'Filter coffee', 'Light roasts from single origins.',      32),
    (3, 'green-tea',     'Green tea',     'Steamed or pan-fired, never boiled.',   120),
    (4, 'espresso',      'Espresso',      'Darker blends with a long finish.',     215),
    (5, 'herbal',        'Herbal',        'Flowers, roots and no caffeine.',       310),
    (6, 'oolong',        'Oolong',        'Rolled leaves that open slowly.',       172);

with kind (category_id, packaging, brewing, bases) as (values
    (1, 'tin', 'Steep for four minutes in boiling water.',
        'Assam,Darjeeling,Ceylon,Keemun,Yunnan,Nilgiri,Lapsang,Breakfast,Chai,Caravan'),
    (2, 'bag', 'Grind medium, and use 15 g for each 250 ml.',
        'Yirgacheffe,Huila,Nyeri,Antigua,Tarrazú,Sidama,Boquete,Cajamarca,Kivu,Gayo'),
    (3, 'tin', 'Steep for two minutes at 75 °C.',
        'Sencha,Longjing,Gyokuro,Genmaicha,Hojicha,Gunpowder,Matcha,Kukicha,Mao Feng,Bancha'),
    (4, 'bag', 'Grind fine, and pull 36 g from 18 g in half a minute.',
        'Espresso,Ristretto,Crema,Moka,Lungo,Doppio,Santos,Mandheling,Malabar,Decaf'),
    (5, 'jar', 'Steep for six minutes, covered.',
        'Chamomile,Peppermint,Rooibos,Hibiscus,Verbena,Ginger,Fennel,Lavender,Rosehip,Linden'),
    (6, 'tin', 'Rinse once, then steep for a minute at 90 °C, again and again.',
        'Tieguanyin,Dong Ding,Alishan,Da Hong Pao,Dan Cong,Baozhong,Jin Xuan,Rou Gui,Lishan,Shui Xian')
), words (epithets, notes) as (values (
    string_to_array('Amber,Harbour,Morning,Velvet,Highland,Copper,Meadow,Midnight,Orchard,Misty,'
        'Golden,River,Winter,Lantern,Wild,Summit,Ember,Garden,Monsoon,Silver,'
        'Autumn,Cedar,Twilight,Island,Spring,Hearth,Cloud,Terrace,Sunday,Valley,'
        'Harvest,Quiet,Coastal,Maple,Dawn,Forest,Market,Summer,Stone,Willow,'
        'Northern,Compass,Evening,Canyon,Heather,Moonlit,Prairie,Rainy Day,Juniper,Solstice', ','),
    string_to_array('honey,cocoa,apricot,toasted almond,orange peel,caramel,jasmine,'
        'black cherry,hazelnut,fresh hay,vanilla,plum,brown sugar', ',')
))
insert into product (id, category_id, name, description, price, stock, featured, packaging, hue)
select n,
       category.id,
       epithets[(nth + category.id * 17) % 50 + 1] || ' ' || split_part(bases, ',', (nth + nth / 50) % 10 + 1),
       'Opens with ' || notes[n % 13 + 1] || ' and ends on ' || notes[(n + 1 + nth % 12) % 13 + 1] || '. ' || brewing,
       6 + (n * 37 % 47) * 0.5,
       n * 53 % 89,
       n between 37 and 48,
       packaging,
       (category.hue + nth * 23 % 50 + 335) % 360
from generate_series(1, 3000) as n
cross join lateral (select (n - 1) / 6 as nth) as place
join kind on kind.category_id = (n - 1) % 6 + 1
join category on category.id = kind.category_id
cross join words;

insert into review (product_id, rating, body)
select product.id, rating, 'Sample review: ' || remark
from product
cross join generate_series(1, (product.id + 1) % 5) as nth
join (values
    (0, 5, 'smooth from the first cup to the last.'),
    (1, 4, 'good every day, and better brewed a little stronger.'),
    (2, 5, 'the scent alone is worth opening the packet for.'),
    (3, 3, 'pleasant, though milder than described.'),
    (4, 4, 'holds up well over ice.'),
    (5, 2, 'turns bitter if left a minute too long.'),
    (6, 5, 'a fine one for slow afternoons.')
) as remarks (number, rating, remark) on number = (product.id + nth * 3) % 7
order by product.id, nth;
